import { NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, type Halfedge } from './halfedge.js';

/** Marks, while twins are sought, the first halfedge of an edge that can have none. */
const CROWDED = -2;
/** Each vertex has this many slots, as a power of two, for the edges to higher vertices. */
const SLOT_BITS = 3;

/**
 * Pairs the halfedges that alone run along an edge, in opposite directions, in linear time whatever
 * the valences. A hash table holds the first halfedge of each edge. An edge's first probe is near
 * its lower vertex's, so a mesh in coherent order stays in the cache.
 */
function pair(
  origins: Int32Array,
  twins: Int32Array,
  table: Int32Array,
  targets?: Int32Array,
): void {
  const mask = table.length - 1;
  for (let h = 0 as Halfedge; h < origins.length; h++) {
    const a = origins[h];
    if (a === NONE) continue;
    const b = targets ? targets[h] : origins[next(h)];
    const hash = Math.imul(a + b, 0x9e3779b1);
    const lower = b + ((a - b) & ((a - b) >> 31));
    let slot = ((lower << SLOT_BITS) + (hash >>> (32 - SLOT_BITS))) & mask;
    let first = table[slot] as Halfedge;
    while (first !== NO_HALFEDGE) {
      const origin = origins[first];
      if (origin === a || origin === b) {
        const target = targets ? targets[first] : origins[next(first)];
        if (origin + target === a + b) break;
      }
      slot = (slot + ((hash >>> 4) | 1)) & mask;
      first = table[slot] as Halfedge;
    }
    if (first === NO_HALFEDGE) {
      table[slot] = h;
    } else if (twins[first] === NO_HALFEDGE && origins[first] === b) {
      twins[first] = h;
      twins[h] = first;
    } else {
      if (twins[first] >= 0) twins[twins[first]] = NO_HALFEDGE;
      twins[first] = CROWDED;
    }
  }
}

/** @param targets The vertex that each halfedge ends at. Triangles need none. */
export function findTwins(origins: Int32Array, targets?: Int32Array): Int32Array {
  const twins = new Int32Array(origins.length).fill(NO_HALFEDGE);
  // A soup has as many edges as halfedges.
  const slots = 1.25 * origins.length + 2;
  pair(origins, twins, new Int32Array(2 ** Math.ceil(Math.log2(slots))).fill(NO_HALFEDGE), targets);
  for (let h = twins.indexOf(CROWDED); h >= 0; h = twins.indexOf(CROWDED, h))
    twins[h] = NO_HALFEDGE;
  return twins;
}
