// Only an edge that is the longest of both its faces is split. Then the splitting ends, even beside
// a long edge that must stay whole, and no angle falls below half of the smallest before.
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { PENDING } from './marks.js';
import { LOCKED, LONG, type Workpiece } from './workpiece.js';

/** In sizes. Relaxing leaves a few edges just too long, so rounds for those would never end. */
const WORTH_A_ROUND = 1.7;

function longestOfFace(work: Workpiece, h: Halfedge): Halfedge {
  const own = work.squaredLength(h);
  const after = work.squaredLength(next(h));
  const before = work.squaredLength(previous(h));
  if (own >= after && own >= before) return h;
  return after >= before ? next(h) : previous(h);
}

/** Follows ever longer edges from `start`, to one that has no longer neighbour. */
function terminalEdge(work: Workpiece, start: Halfedge): Halfedge {
  for (let h = longestOfFace(work, start); ;) {
    const twin = work.topology.twin(h);
    if (twin === NO_HALFEDGE) return h;
    const longest = longestOfFace(work, twin);
    if (longest === twin) return h;
    h = longest;
  }
}

function isTooLong(work: Workpiece, h: Halfedge, tolerated: number): boolean {
  const { topology } = work;
  const a = topology.origin(h);
  const b = topology.target(h);
  if (topology.isRemoved(h) || !(work.isActive(a) || work.isActive(b))) return false;
  return work.squaredLength(h) > Math.max(tolerated, LONG * work.sizeBetween(a, b)) ** 2;
}

/** Leaves the edge to a later round, if it is a chunk's border that is in the way. */
function postpone(work: Workpiece, h: Halfedge, obstacle: Halfedge): void {
  const { topology, states } = work;
  const a = topology.origin(obstacle);
  const b = topology.target(obstacle);
  if (!(states[a] & states[b] & LOCKED)) return;
  if (work.squaredLength(obstacle) < (WORTH_A_ROUND * work.sizeBetween(a, b)) ** 2) return;
  if (!(states[topology.origin(h)] & LOCKED)) states[topology.origin(h)] |= PENDING;
  if (!(states[topology.target(h)] & LOCKED)) states[topology.target(h)] |= PENDING;
}

/**
 * Halves the edges that are too long for their size, and longer than `tolerated`.
 * @returns False if it stopped at `mostFaces`.
 */
export function splitLongEdges(work: Workpiece, tolerated: number, mostFaces: number): boolean {
  const { topology } = work;
  for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
    // A split may move an edge to a new face, so each is met at its later halfedge.
    while (topology.twin(h) < h && isTooLong(work, h, tolerated)) {
      if (topology.faceCount >= mostFaces) return false;
      const terminal = terminalEdge(work, h);
      if (work.isFrozen(terminal)) {
        postpone(work, h, terminal);
        break;
      }
      work.split(terminal);
    }
  }
  return true;
}

export function longestEdge(work: Workpiece): number {
  let longest = 0;
  for (let h = 0 as Halfedge; h < 3 * work.topology.faceSlots; h++) {
    if (work.topology.twin(h) > h || !isTooLong(work, h, 0)) continue;
    longest = Math.max(longest, work.squaredLength(h));
  }
  return Math.sqrt(longest);
}
