// The two ways in which the papers choose an edge to split for a bad triangle.
import { NO_HALFEDGE, faceOf, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { terminalEdge } from '../../triangulation/lepp.js';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { cosineOfTurn } from '../../triangulation/turns.js';
import { HELD, SEGMENT } from '../draft.js';
import { hasMark } from '../patch/marked-edges.js';

function isConstraint(mesh: Triangulation, h: Halfedge): boolean {
  return hasMark(mesh, h, SEGMENT | HELD);
}

function secondLongest(mesh: Triangulation, longest: Halfedge): Halfedge {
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
 * - A longest edge that is a segment (their case 1).
 * - A second longest edge that is a segment, in a triangle with no angle above 120° (case 2).
 * - The terminal edge (case 4).
 */
export function edgeByTerminalRule(mesh: Triangulation, face: number): Halfedge {
  let before = NO_HALFEDGE;
  for (let h = mesh.longestEdge(face); ; h = mesh.longestEdge(faceOf(mesh.twin(h)))) {
    if (mesh.isSegment(h)) return h;
    const second = secondCase(mesh, h);
    if (second !== NO_HALFEDGE) return second;
    if (mesh.twin(h) === before) return before;
    before = h;
  }
}

/** Whether splitting the edge that was chosen for a face could start a cascade. */
export type RiskTest = (mesh: Triangulation, edge: Halfedge, face: number) => boolean;

/** The squared distance from the middle of `h` to its apex, by Apollonius' theorem. */
function squaredMedian(mesh: Triangulation, h: Halfedge): number {
  const sides = mesh.squaredLength(next(h)) + mesh.squaredLength(previous(h));
  return sides / 2 - mesh.squaredLength(h) / 4;
}

/**
 * Our substitute for their case 3, which another paper defines. Bisection can copy a bad triangle at
 * half its size for ever, and each turn of that needs an edge shorter than the triangle's shortest.
 */
export const makesShorterEdge: RiskTest = (mesh, edge, face) => {
  const twin = mesh.twin(edge);
  if (mesh.isSegment(edge)) return false;
  const nearest = Math.min(
    mesh.squaredLength(edge) / 4,
    squaredMedian(mesh, edge),
    squaredMedian(mesh, twin),
  );
  return nearest < mesh.squaredLength(mesh.shortestEdge(face));
};
