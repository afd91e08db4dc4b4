import { groupIndices, invertOrder, type Groups } from '@meshpipe/core/internal';

/** Longer runs go to the library's sort, which costs more to start. */
const SHORT_RUN = 16;

type Numbers = Float64Array | undefined;

/** Equal positions go by their numbers, if any. */
function compare(positions: Float64Array, numbers: Numbers, a: number, b: number): number {
  return Math.sign(
    positions[3 * a] - positions[3 * b] ||
      positions[3 * a + 1] - positions[3 * b + 1] ||
      positions[3 * a + 2] - positions[3 * b + 2] ||
      (numbers ? numbers[a] - numbers[b] : a - b),
  );
}

/** Slabs of equal width along x, about one for each vertex. */
function slabsOf(positions: Float64Array): Uint32Array {
  const slabs = new Uint32Array(positions.length / 3);
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    least = Math.min(least, positions[at]);
    most = Math.max(most, positions[at]);
  }
  for (let vertex = 0; vertex < slabs.length; vertex++) {
    // Without a width, this is NaN and is stored as 0.
    slabs[vertex] =
      ((positions[3 * vertex] / 2 - least / 2) / (most / 2 - least / 2)) * (slabs.length - 1);
  }
  return slabs;
}

function sortLongRun(run: Uint32Array, positions: Float64Array, numbers: Numbers): void {
  run.sort((a, b) => compare(positions, numbers, a, b));
}

/** Sorts the members of each slab, the few of most by insertion. */
function sortSlabs({ starts, members }: Groups, positions: Float64Array, numbers: Numbers): void {
  for (let slab = 0; slab + 1 < starts.length; slab++) {
    const start = starts[slab];
    const end = starts[slab + 1];
    if (end - start > SHORT_RUN) {
      sortLongRun(members.subarray(start, end), positions, numbers);
      continue;
    }
    for (let next = start + 1; next < end; next++) {
      const vertex = members[next];
      let at = next;
      for (; at > start && compare(positions, numbers, members[at - 1], vertex) > 0; at--) {
        members[at] = members[at - 1];
      }
      members[at] = vertex;
    }
  }
}

/** Each vertex's place in the order by x, y and z. Equal ones go by their numbers, if any. */
export function rankVertices(positions: Float64Array, numbers: Numbers): Uint32Array {
  const slabs = groupIndices(slabsOf(positions), positions.length / 3);
  sortSlabs(slabs, positions, numbers);
  return invertOrder(slabs.members);
}
