// Ruppert's and Chew's choice: the circumcentre, unless a segment hides it or is too near to it.
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { orient2d, squaredLength } from '@meshpipe/geometry/internal';
import { sideOfEdge } from '../../outline/locate.js';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { HELD, SEGMENT } from '../draft.js';
import { hasMark } from '../patch/marked-edges.js';
import { REFUSED, type Attempt, type Patch } from '../patch/patch.js';

/**
 * Walks straight from the apex of `start` to a point, through `start`.
 * @returns The edge by which it would leave the point's face, or a constraint that is in the way.
 */
function walk(mesh: Triangulation, start: Halfedge, x: number, y: number): Halfedge {
  const from = mesh.apex(start);
  let h = start;
  while (!mesh.isSegment(h) && sideOfEdge(mesh, h, x, y) < 0) {
    const entry = mesh.twin(h);
    const apex = mesh.apex(entry);
    const isLeft = orient2d(mesh.x(from), mesh.y(from), x, y, mesh.x(apex), mesh.y(apex)) > 0;
    h = isLeft ? next(entry) : previous(entry);
  }
  return h;
}

/** Whether the point is inside the circle that has the edge as its diameter. */
function encroaches(mesh: Triangulation, h: Halfedge, x: number, y: number): boolean {
  const a = mesh.origin(h);
  const b = mesh.target(h);
  return (mesh.x(a) - x) * (mesh.x(b) - x) + (mesh.y(a) - y) * (mesh.y(b) - y) < 0;
}

export function insertCircumcenter(patch: Patch, face: number): Attempt {
  const { mesh } = patch;
  const longest = mesh.longestEdge(face);
  const apex = mesh.apex(longest);
  const ux = mesh.x(mesh.origin(longest)) - mesh.x(apex);
  const uy = mesh.y(mesh.origin(longest)) - mesh.y(apex);
  const vx = mesh.x(mesh.target(longest)) - mesh.x(apex);
  const vy = mesh.y(mesh.target(longest)) - mesh.y(apex);
  const scale = 0.5 / (ux * vy - uy * vx);
  const x = mesh.x(apex) + scale * (vy * (ux * ux + uy * uy) - uy * (vx * vx + vy * vy));
  const y = mesh.y(apex) + scale * (ux * (vx * vx + vy * vy) - vx * (ux * ux + uy * uy));
  // A triangle that is flat to within rounding has no centre to speak of.
  if (!(scale > 0 && Number.isFinite(x + y))) return patch.split(longest);
  if (squaredLength(x, y, mesh.x(apex), mesh.y(apex)) < patch.settings.minEdge ** 2) return REFUSED;

  const h = walk(mesh, longest, x, y);
  const side = sideOfEdge(mesh, h, x, y);
  if (mesh.isSegment(h) && side <= 0) return patch.split(h);
  const limits = patch.probe.limitsAround(h, side === 0, x, y);
  for (let i = 0; i < limits.length; i++) {
    const limit = limits.values[i] as Halfedge;
    if (hasMark(mesh, limit, SEGMENT | HELD) && encroaches(mesh, limit, x, y)) {
      return patch.split(limit);
    }
  }
  const attempt = patch.insert(h, x, y);
  // The centre is exactly on another edge or on a vertex, which rounding can cause.
  return attempt === REFUSED ? patch.split(longest) : attempt;
}
