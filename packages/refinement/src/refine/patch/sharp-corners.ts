// Two segments that meet at under 60° make a sharp corner. Splitting either makes a bad triangle
// nearer to the apex, without end. So both are split at the same distances from it, on concentric
// shells, and a triangle whose shortest edge is a chord of a shell is left alone.
//
//              p
//         _.--'|'--.._
//   apex <     |chord
//         `--._|_..--'
//              q
import { NO_HALFEDGE, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { cosineOfTurn, sineOfTurn } from '../../triangulation/turns.js';
import { FROM_CORNER, SEGMENT, TO_CORNER } from '../draft.js';
import { ANGLE_SLACK } from '../settings.js';
import { addMark, hasMark, segmentAfter, segmentBefore } from './marked-edges.js';

const SHARP_COSINE = Math.cos(Math.PI / 3 - ANGLE_SLACK);
/** Rounding bends a segment that was split by less than this. */
const STRAIGHT_SINE = 1e-4;
/** Distances from an apex that differ by less than this share are one shell. */
const SHELL_TOLERANCE = 1e-3;

function isSharp(mesh: Triangulation, arriving: Halfedge, leaving: Halfedge): boolean {
  if (arriving === NO_HALFEDGE || leaving === NO_HALFEDGE) return false;
  // The tip of a dangling segment turns right round.
  if (mesh.twin(arriving) === leaving || cosineOfTurn(mesh, arriving, leaving) > -SHARP_COSINE) {
    return false;
  }
  const beyond = mesh.target(leaving);
  return (
    mesh.sideOf(mesh.origin(arriving), mesh.origin(leaving), mesh.x(beyond), mesh.y(beyond)) > 0
  );
}

/** Marks the segments that go on in a straight line from `start`, by `step`. */
function spread(mesh: Triangulation, start: Halfedge, mark: number, step: typeof segmentAfter) {
  addMark(mesh, start, mark);
  for (let h = step(mesh, start); h !== NO_HALFEDGE; h = step(mesh, h)) {
    const isStraight =
      cosineOfTurn(mesh, start, h) > 0 && Math.abs(sineOfTurn(mesh, start, h)) < STRAIGHT_SINE;
    if (!isStraight || hasMark(mesh, h, mark)) return;
    addMark(mesh, h, mark);
  }
}

/** Marks the sides of each sharp corner. @returns Whether there is any. */
export function markSharpCorners(mesh: Triangulation): boolean {
  let isAny = false;
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (!hasMark(mesh, h, SEGMENT)) continue;
    if (hasMark(mesh, h, TO_CORNER) || isSharp(mesh, h, segmentAfter(mesh, h))) {
      spread(mesh, h, TO_CORNER, segmentBefore);
      isAny = true;
    }
    if (hasMark(mesh, h, FROM_CORNER) || isSharp(mesh, segmentBefore(mesh, h), h)) {
      spread(mesh, h, FROM_CORNER, segmentAfter);
      isAny = true;
    }
  }
  return isAny;
}

function startsAtCorner(mesh: Triangulation, h: Halfedge): boolean {
  const twin = mesh.twin(h);
  if (isSharp(mesh, segmentBefore(mesh, h), h)) return true;
  return twin !== NO_HALFEDGE && isSharp(mesh, twin, segmentAfter(mesh, twin));
}

function endsAtCorner(mesh: Triangulation, h: Halfedge): boolean {
  const twin = mesh.twin(h);
  return twin === NO_HALFEDGE
    ? isSharp(mesh, h, segmentAfter(mesh, h))
    : startsAtCorner(mesh, twin);
}

/** Where to split a segment, as a share of its way: at a power of two from a sharp corner. */
export function shellShare(mesh: Triangulation, h: Halfedge): number {
  const length = Math.sqrt(mesh.squaredLength(h));
  const share = 2 ** Math.round(Math.log2(length / 2)) / length;
  if (startsAtCorner(mesh, h)) return share;
  return endsAtCorner(mesh, h) ? 1 - share : 0.5;
}

/** Whether an edge joins the two sides of a sharp corner, on one shell. */
export function isChord(mesh: Triangulation, h: Halfedge): boolean {
  const arriving = segmentBefore(mesh, h);
  const leaving = arriving === NO_HALFEDGE ? NO_HALFEDGE : segmentAfter(mesh, h);
  if (leaving === NO_HALFEDGE || hasMark(mesh, h, SEGMENT)) return false;
  const isApexAhead = sineOfTurn(mesh, arriving, leaving) < 0;
  const isInCorner =
    hasMark(mesh, arriving, isApexAhead ? FROM_CORNER : TO_CORNER) &&
    hasMark(mesh, leaving, isApexAhead ? TO_CORNER : FROM_CORNER) &&
    cosineOfTurn(mesh, arriving, leaving) <= -SHARP_COSINE;
  // By the law of sines, these are as the ends' distances from the apex.
  const ratio = sineOfTurn(mesh, arriving, h) / sineOfTurn(mesh, h, leaving);
  return isInCorner && Math.abs(ratio - 1) < SHELL_TOLERANCE;
}
