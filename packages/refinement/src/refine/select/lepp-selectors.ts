// The two ways in which the papers choose an edge to split for a bad triangle.
import { NO_HALFEDGE, faceOf, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { terminalEdge } from '../../triangulation/lepp.js';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { cosineOfTurn } from '../../triangulation/turns.js';
import { HELD, SEGMENT } from '../draft.js';
import { hasMark } from '../patch/marked-edges.js';

/** Tells, from its longest edge, whether a terminal triangle's second longest is to be split. */
export type RiskTest = (mesh: Triangulation, longest: Halfedge) => boolean;

function isConstraint(mesh: Triangulation, h: Halfedge): boolean {
  return hasMark(mesh, h, SEGMENT | HELD);
}

export function secondLongest(mesh: Triangulation, longest: Halfedge): Halfedge {
  const isNext = mesh.squaredLength(next(longest)) > mesh.squaredLength(previous(longest));
  return isNext ? next(longest) : previous(longest);
}

/** The face's second longest edge if that is a constraint, or NO_HALFEDGE. */
function secondConstraint(mesh: Triangulation, longest: Halfedge): Halfedge {
  if (!mesh.isSegment(next(longest)) && !mesh.isSegment(previous(longest))) return NO_HALFEDGE;
  const second = secondLongest(mesh, longest);
  return isConstraint(mesh, second) ? second : NO_HALFEDGE;
}

/** Hitschfeld and Rivara, 1998: a segment of the face that is not its shortest edge comes first. */
export function edgeBy1998Rule(mesh: Triangulation, face: number): Halfedge {
  const longest = mesh.longestEdge(face);
  if (isConstraint(mesh, longest)) return longest;
  const second = secondConstraint(mesh, longest);
  return second === NO_HALFEDGE ? terminalEdge(mesh, face) : second;
}

/** A triangle with an angle above 120° is flipped away by itself. */
function secondCase(mesh: Triangulation, longest: Halfedge): Halfedge {
  const second = secondConstraint(mesh, longest);
  if (second === NO_HALFEDGE) return second;
  return cosineOfTurn(mesh, next(longest), previous(longest)) <= 0.5 ? second : NO_HALFEDGE;
}

/**
 * Simpson, Hitschfeld and Rivara, 2001: the first of these along the face's Lepp.
 * 1. A longest edge that is a segment.
 * 2. A second longest edge that is a segment, in a triangle with no angle above 120°.
 * 3. The second longest edge of a risky terminal triangle.
 * 4. The terminal edge.
 */
export function edgeByTerminalRule(mesh: Triangulation, face: number, isRisky: RiskTest): Halfedge {
  let before = NO_HALFEDGE;
  for (let h = mesh.longestEdge(face); ; h = mesh.longestEdge(faceOf(mesh.twin(h)))) {
    if (mesh.isSegment(h)) return h;
    const second = secondCase(mesh, h);
    if (second !== NO_HALFEDGE) return second;
    if (mesh.twin(h) === before) {
      if (isRisky(mesh, before)) return secondLongest(mesh, before);
      return isRisky(mesh, h) ? secondLongest(mesh, h) : before;
    }
    before = h;
  }
}

export const isRiskyTriangle: RiskTest = () => false;
