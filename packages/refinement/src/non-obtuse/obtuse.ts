import { faceOf, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { SEGMENT } from '../refine/draft.js';
import { hasMark } from '../refine/patch/marked-edges.js';
import type { Patch } from '../refine/patch/patch.js';
import { ANGLE_SLACK } from '../refine/settings.js';

/**
 * Whether the angle at c of a triangle is obtuse by more than `rounding` of its vertices explains.
 * A right angle is not.
 */
// prettier-ignore
export function isObtuse(
  ax: number, ay: number,
  bx: number, by: number,
  cx: number, cy: number,
  rounding: number,
): boolean {
  const dot = (ax - cx) * (bx - cx) + (ay - cy) * (by - cy);
  if (dot >= 0) return false;
  const toA = Math.sqrt((ax - cx) ** 2 + (ay - cy) ** 2);
  const toB = Math.sqrt((bx - cx) ** 2 + (by - cy) ** 2);
  return -dot > ANGLE_SLACK * toA * toB + 2 * rounding * (toA + toB);
}

/** Whether `h` is a segment that faces an obtuse angle. */
export function isObtuseSegment({ mesh, settings }: Patch, h: Halfedge): boolean {
  if (!hasMark(mesh, h, SEGMENT)) return false;
  const a = mesh.origin(h);
  const b = mesh.target(h);
  const c = mesh.apex(h);
  return isObtuse(
    mesh.x(a),
    mesh.y(a),
    mesh.x(b),
    mesh.y(b),
    mesh.x(c),
    mesh.y(c),
    settings.rounding,
  );
}

export function isBoundaryObtuse(patch: Patch, face: number): boolean {
  const h = (3 * face) as Halfedge;
  return (
    isObtuseSegment(patch, h) ||
    isObtuseSegment(patch, next(h)) ||
    isObtuseSegment(patch, previous(h))
  );
}

/**
 * Bisecting an obtuse triangle whose two longer edges are segments only makes a similar one.
 * @returns The halfedge that starts between those two, or undefined for any other face.
 */
export function cornerToCap(patch: Patch, h: Halfedge): Halfedge | undefined {
  const { mesh } = patch;
  const shortest = mesh.shortestEdge(faceOf(h));
  const isWedge =
    hasMark(mesh, next(shortest), SEGMENT) && hasMark(mesh, previous(shortest), SEGMENT);
  return isWedge && isBoundaryObtuse(patch, faceOf(h)) ? previous(shortest) : undefined;
}
