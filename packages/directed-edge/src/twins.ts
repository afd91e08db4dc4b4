// Twins are found one vertex at a time, in linear time whatever the valences: a halfedge that leaves
// for a neighbour is the twin of the one that arrives from it. Beside the result that takes 8 bytes
// a vertex, and a mesh whose faces are in coherent order stays in the cache.
import { NONE, withCapacity } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, type Halfedge } from './halfedge.js';

/** The halfedge after and before each, in faces that are not triangles. */
export interface Rings {
  readonly next: Int32Array;
  readonly previous: Int32Array;
}

// Each vertex has two slots, side by side so that they share a line of the cache. Both hold a
// halfedge plus one, and 0 for none.
/** The last halfedge that leaves the vertex. */
const LAST = 0;
/** The halfedge from the vertex to the one at work. CROWDED if several are; below that once taken. */
const ARRIVAL = 1;
const CROWDED = -1;

/** For each halfedge that leaves the vertex at work: itself, and the ARRIVAL slots at both sides. */
const FAN_WIDTH = 3;

function countVertices(origins: Int32Array): number {
  let highest = NONE;
  for (let h = 0; h < origins.length; h++) if (origins[h] > highest) highest = origins[h];
  return highest + 1;
}

/** Links each halfedge to the one before it from the same vertex. */
function linkFans(origins: Int32Array, links: Int32Array, slots: Int32Array): void {
  for (let h = 0; h < origins.length; h++) {
    const vertex = origins[h];
    if (vertex === NONE) {
      links[h] = NO_HALFEDGE;
    } else {
      links[h] = slots[2 * vertex + LAST] - 1;
      slots[2 * vertex + LAST] = h + 1;
    }
  }
}

/** Gives each halfedge of a fan the arrival from its target, unless there are two of either. */
function pairFan(fan: Int32Array, length: number, slots: Int32Array, twins: Int32Array): void {
  for (let at = 0; at < length; at += FAN_WIDTH) {
    const h = fan[at];
    const slot = fan[at + 1];
    const arrival = slots[slot];
    if (arrival > 0) {
      twins[h] = arrival - 1;
      slots[slot] = CROWDED - 1 - h;
    } else {
      twins[h] = NO_HALFEDGE;
      if (arrival < CROWDED) twins[CROWDED - 1 - arrival] = NO_HALFEDGE;
    }
  }
  for (let at = 0; at < length; at += FAN_WIDTH) slots[fan[at + 2]] = 0;
}

/** Replaces the links in `twins`, fan by fan, as the last halfedge of each is met. */
function pairFans(origins: Int32Array, twins: Int32Array, slots: Int32Array, rings?: Rings): void {
  let fan = new Int32Array(64 * FAN_WIDTH);
  for (let last = 0; last < origins.length; last++) {
    const vertex = origins[last];
    if (vertex === NONE || slots[2 * vertex + LAST] !== last + 1) continue;
    let length = 0;
    for (let h = last; h !== NO_HALFEDGE; h = twins[h]) {
      const after = rings ? rings.next[h] : next(h as Halfedge);
      const before = rings ? rings.previous[h] : next(after as Halfedge);
      const targetSlot = 2 * origins[after] + ARRIVAL;
      const sourceSlot = 2 * origins[before] + ARRIVAL;
      const arrival = slots[sourceSlot] === 0 ? before + 1 : CROWDED;
      if (length === fan.length) fan = withCapacity(fan, length + FAN_WIDTH);
      fan[length++] = h;
      fan[length++] = targetSlot;
      fan[length++] = sourceSlot;
      slots[sourceSlot] = arrival;
    }
    pairFan(fan, length, slots, twins);
  }
}

/**
 * Pairs the halfedges that alone run along an edge, in opposite directions.
 * @param origins NONE in a removed face. No halfedge may end where it starts.
 * @param rings Triangles need none.
 */
export function findTwins(
  origins: Int32Array,
  rings?: Rings,
  vertexCount = countVertices(origins),
): Int32Array {
  const twins = new Int32Array(origins.length);
  const slots = new Int32Array(2 * vertexCount);
  linkFans(origins, twins, slots);
  pairFans(origins, twins, slots, rings);
  return twins;
}
