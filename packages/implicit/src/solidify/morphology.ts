// Closing and opening of a cube of inside flags, by balls.

/** Radii in cells. */
export interface Morphology {
  readonly close: number;
  readonly open: number;
}

/** Squared distances are bytes, and this one stands for all that are greater. */
const FAR = 255;
export const MOST_RADIUS = 12;

/** How many layers of nodes, from each side of a cube inwards, `reshape` leaves wrong. */
export function reachOf({ close, open }: Morphology): number {
  return 2 * (Math.floor(close) + Math.floor(open));
}

/** One pass of a separable distance transform: along the axis that has this stride. */
function spreadAlong(squares: Uint8Array, side: number, stride: number, reach: number): Uint8Array {
  const spread = squares.slice();
  const layer = stride * side;
  for (let steps = 1; steps <= reach; steps++) {
    const shift = steps * stride;
    const cost = steps * steps;
    for (let start = 0; start < squares.length; start += layer) {
      for (let node = start + shift; node < start + layer; node++) {
        spread[node] = Math.min(spread[node], squares[node - shift] + cost);
        spread[node - shift] = Math.min(spread[node - shift], squares[node] + cost);
      }
    }
  }
  return spread;
}

/** Gives `flag` to every node within `radius` of one that has it. */
function dilate(inside: Uint8Array, side: number, flag: number, radius: number): void {
  if (radius < 1) return;
  let squares: Uint8Array = new Uint8Array(inside.length);
  for (let node = 0; node < inside.length; node++) squares[node] = inside[node] === flag ? 0 : FAR;
  for (const stride of [1, side, side * side]) squares = spreadAlong(squares, side, stride, radius);
  const limit = radius * radius;
  for (let node = 0; node < inside.length; node++) if (squares[node] <= limit) inside[node] = flag;
}

export function reshape(inside: Uint8Array, side: number, { close, open }: Morphology): void {
  dilate(inside, side, 1, close);
  dilate(inside, side, 0, close);
  dilate(inside, side, 0, open);
  dilate(inside, side, 1, open);
}
