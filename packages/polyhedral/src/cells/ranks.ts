import { groupIndices, membersOf } from '@meshpipe/core/internal';

/** Longer runs go to the library's sort, which costs more to start. */
const SHORT_RUN = 16;

type Comparison = (a: number, b: number) => number;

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

function insertionSort(order: Uint32Array, start: number, end: number, compare: Comparison): void {
  for (let next = start + 1; next < end; next++) {
    const vertex = order[next];
    let at = next;
    for (; at > start && compare(order[at - 1], vertex) > 0; at--) order[at] = order[at - 1];
    order[at] = vertex;
  }
}

/** Each vertex's place in the order by x, y and z. Equal ones go by their numbers, if any. */
export function rankVertices(positions: Float64Array, numbers?: Float64Array): Uint32Array {
  const compare: Comparison = (a, b) =>
    Math.sign(
      positions[3 * a] - positions[3 * b] ||
        positions[3 * a + 1] - positions[3 * b + 1] ||
        positions[3 * a + 2] - positions[3 * b + 2] ||
        (numbers ? numbers[a] - numbers[b] : a - b),
    );
  const ranks = new Uint32Array(positions.length / 3);
  const slabs = groupIndices(slabsOf(positions), ranks.length);
  const { starts, members: order } = slabs;
  for (let slab = 0; slab < ranks.length; slab++) {
    if (starts[slab + 1] - starts[slab] > SHORT_RUN) membersOf(slabs, slab).sort(compare);
    else insertionSort(order, starts[slab], starts[slab + 1], compare);
  }
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return ranks;
}
