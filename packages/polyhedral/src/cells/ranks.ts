import { range } from '@meshpipe/core/internal';

/** Each vertex's place in the order by x, y and z. Equal ones go by their numbers, if any. */
export function rankVertices(positions: Float64Array, numbers?: Float64Array): Uint32Array {
  const order = range(0, positions.length / 3).sort(
    (a, b) =>
      positions[3 * a] - positions[3 * b] ||
      positions[3 * a + 1] - positions[3 * b + 1] ||
      positions[3 * a + 2] - positions[3 * b + 2] ||
      (numbers ? numbers[a] - numbers[b] : a - b),
  );
  const ranks = new Uint32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return ranks;
}
