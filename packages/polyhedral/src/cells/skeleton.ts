import { Growable, NONE, groupIndices, type Mesh } from '@meshpipe/core/internal';

/** The vertices and edges of some tetrahedra. Those that no other piece can have are counted. */
export interface Skeleton {
  readonly vertices: number;
  readonly edges: number;
  /** The rest, as ascending pairs of vertex numbers. A vertex is paired with itself. */
  readonly openPairs: Float64Array;
}

export const NO_SKELETON: Skeleton = { vertices: 0, edges: 0, openPairs: new Float64Array(0) };

/** @param open 1 for each vertex that another piece holds too. Only those need numbers. */
export function findSkeleton(
  indices: Uint32Array,
  open: Uint8Array,
  numbers: Mesh['vertexNumbers'] = new Float64Array(0),
): Skeleton {
  const { starts, members } = groupIndices(indices, open.length);
  const lastMetFrom = new Int32Array(open.length).fill(NONE);
  const openPairs = new Growable(new Float64Array(64));
  let vertices = 0;
  let edges = 0;
  for (let from = 0; from < open.length; from++) {
    for (let at = starts[from]; at < starts[from + 1]; at++) {
      for (let k = 0; k < 4; k++) {
        const to = indices[members[at] ^ k];
        if (to < from || lastMetFrom[to] === from) continue;
        lastMetFrom[to] = from;
        if (open[from] && open[to]) {
          openPairs.push(Math.min(numbers[from], numbers[to]));
          openPairs.push(Math.max(numbers[from], numbers[to]));
        } else if (to === from) vertices++;
        else edges++;
      }
    }
  }
  return { vertices, edges, openPairs: openPairs.view() };
}
