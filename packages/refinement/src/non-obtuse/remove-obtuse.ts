// Hitschfeld and Rivara's post-process. A segment that faces an obtuse angle is split in the middle,
// unless a second segment meets it at the smallest angle. That corner gets an isosceles cap:
//
//              M____----C
//      ____----|          \
//     B--------N-----------A      |BM| = |BN|
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { SEGMENT } from '../refine/draft.js';
import { hasMark, segmentBefore } from '../refine/patch/marked-edges.js';
import { INSERTED, type Attempt, type Patch } from '../refine/patch/patch.js';
import type { Triangulation } from '../triangulation/triangulation.js';
import { cornerToCap } from './obtuse.js';

/**
 * The segments of the run of triangles that have two at the origin of `corner`, counter-clockwise.
 * Capping one of these alone would spoil its neighbour.
 */
function fanOf(mesh: Triangulation, corner: Halfedge): Halfedge[] {
  let first = corner;
  while (mesh.twin(first) !== NO_HALFEDGE && hasMark(mesh, next(mesh.twin(first)), SEGMENT)) {
    first = next(mesh.twin(first));
    if (first === corner) break;
  }
  const fan = [first];
  for (let h = first; h !== NO_HALFEDGE && hasMark(mesh, previous(h), SEGMENT);) {
    if (mesh.twin(previous(h)) === first) break;
    fan.push(previous(h));
    h = mesh.twin(previous(h));
  }
  return fan;
}

/** Whether the end of a segment that is not `apex` is to be capped too. */
function isCappedAtBothEnds(patch: Patch, h: Halfedge, apex: number): boolean {
  const { mesh } = patch;
  const farEnd = mesh.origin(h) + mesh.target(h) - apex;
  return [h, mesh.twin(h)].some((side) => {
    const corner = side === NO_HALFEDGE ? undefined : cornerToCap(patch, side);
    return corner !== undefined && mesh.origin(corner) === farEnd;
  });
}

/** The halfedge from `apex` to the vertex that was inserted last. */
function newSpoke({ mesh, inserter }: Patch, apex: number): Halfedge {
  const rim = inserter.rim.subarray(0, inserter.rimLength);
  return next(rim.find((h) => mesh.target(h as Halfedge) === apex) as Halfedge);
}

/** Splits every segment of the fan at one distance. Half of a shell's radius is a shell's too. */
function cap(patch: Patch, corner: Halfedge): Attempt {
  const { mesh } = patch;
  const apex = mesh.origin(corner);
  const fan = fanOf(mesh, corner);
  const lengthOf = (h: Halfedge): number => Math.sqrt(mesh.squaredLength(h));
  const radius = fan
    .map((h) => lengthOf(h) / (isCappedAtBothEnds(patch, h, apex) ? 3 : 2))
    .reduce((a, b) => Math.min(a, b));
  const shareOf = (h: Halfedge): number =>
    mesh.origin(h) === apex ? radius / lengthOf(h) : 1 - radius / lengthOf(h);

  for (const h of fan) {
    const outlook = patch.trySplit(h, shareOf(h));
    if (outlook !== INSERTED) return outlook;
  }
  // Each split moves halfedges, so the next segment is found anew.
  for (let i = 0; i < fan.length; i++) {
    const h = i === 0 ? fan[0] : segmentBefore(mesh, newSpoke(patch, apex));
    const attempt = patch.splitAt(h, shareOf(h));
    if (attempt !== INSERTED) return i === 0 ? attempt : INSERTED;
  }
  return INSERTED;
}

/** For a face whose obtuse angle faces a segment. */
export function removeObtuse(patch: Patch, face: number): Attempt {
  const longest = patch.mesh.longestEdge(face);
  const corner = cornerToCap(patch, longest);
  return corner === undefined ? patch.splitAt(longest, 0.5) : cap(patch, corner);
}
