// A query visits the parts of the other mesh in the order of their boxes' distance, then of their
// numbers, and is settled when the next box is no nearer than the closest point found. So the part
// that it is at tells which it has been to.
import { NONE, eachGroup, gatherRows } from '@meshpipe/core/internal';
import { BVH_STACK_SIZE, squaredGapToBox, type Bvh } from '@meshpipe/geometry/internal';
import { NO_SUMS, sumQueries, type Sums } from './report.js';
import { QUERY_SIZE, SQUARED_DISTANCE } from './sampling.js';

/** The box of each part of a mesh, and a tree over them. */
export interface Atlas {
  readonly boxes: Float64Array;
  readonly bvh: Bvh;
}

export interface Routed {
  readonly settled: Sums;
  readonly onward: readonly { readonly part: number; readonly queries: Float64Array }[];
}

// prettier-ignore
function nextPart(
  { boxes, bvh }: Atlas, current: number,
  queries: Float64Array, at: number, stack: Uint32Array,
): number {
  const x = queries[at];
  const y = queries[at + 1];
  const z = queries[at + 2];
  const currentGap = current === NONE ? -1 : squaredGapToBox(boxes, current, x, y, z);
  let next = NONE;
  let nextGap = queries[at + SQUARED_DISTANCE];
  stack[0] = 0;
  for (let size = bvh.items.length > 0 ? 1 : 0; size > 0; ) {
    const node = stack[--size];
    if (squaredGapToBox(bvh.boxes, node, x, y, z) > nextGap) continue;
    const link = bvh.links[2 * node];
    const length = bvh.links[2 * node + 1];
    if (length === 0) {
      stack[size++] = link;
      stack[size++] = node + 1;
    }
    for (let i = link; i < link + length; i++) {
      const part = bvh.items[i];
      const gap = squaredGapToBox(boxes, part, x, y, z);
      const isAhead = gap > currentGap || (gap === currentGap && part > current);
      if (isAhead && (gap < nextGap || (gap === nextGap && part < next))) {
        next = part;
        nextGap = gap;
      }
    }
  }
  return next;
}

/** For each query, its next part plus one, or 0 if it is settled. */
function nextParts(queries: Float64Array, atlas: Atlas, current: number): Uint32Array {
  const stack = new Uint32Array(BVH_STACK_SIZE);
  const groupOf = new Uint32Array(queries.length / QUERY_SIZE);
  for (let query = 0; query < groupOf.length; query++) {
    groupOf[query] = 1 + nextPart(atlas, current, queries, query * QUERY_SIZE, stack);
  }
  return groupOf;
}

/** @param current The part that the queries have just visited, or NONE for new ones. */
export function routeQueries(queries: Float64Array, atlas: Atlas, current: number): Routed {
  const groupOf = nextParts(queries, atlas, current);
  let settled = NO_SUMS;
  const onward = [];
  for (const [group, members] of eachGroup(groupOf, 1 + atlas.bvh.items.length)) {
    const chosen = gatherRows(queries, QUERY_SIZE, members);
    if (group === 0) settled = sumQueries(chosen);
    else onward.push({ part: group - 1, queries: chosen });
  }
  return { settled, onward };
}
