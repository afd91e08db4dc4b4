import { cornerOffsets, nextCorners, type CellBlock } from '@meshpipe/core/internal';

/** The cells of a block as rings of corners. */
export interface Outlines {
  readonly indices: Uint32Array;
  readonly offsets: Uint32Array;
  readonly next: Uint32Array;
}

export function outlinesOf(block: CellBlock): Outlines {
  return { indices: block.indices, offsets: cornerOffsets(block), next: nextCorners(block) };
}

/** Twice the signed area of the ring that has the corner `first`. */
export function ringArea({ indices, next }: Outlines, points: Float64Array, first: number): number {
  const x = points[3 * indices[first]];
  const y = points[3 * indices[first] + 1];
  let area = 0;
  for (let corner = next[first]; corner !== first; corner = next[corner]) {
    const a = 3 * indices[corner];
    const b = 3 * indices[next[corner]];
    area += (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
  }
  return area;
}
