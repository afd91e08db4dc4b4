// The one-scan mesher. A small edge detail (sed) is the edge that faces the smallest angle of a bad
// triangle of the input. Seds are held like segments, so their list never changes.
import { KeyIndex, NONE, range } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '../../triangulation/triangulation.js';
import { DOUBTFUL, HELD, MOST_VERTICES, NO_EFFORT, SED, SEGMENT, SKINNY } from '../draft.js';
import type { Judge } from '../judge.js';
import { addMark, hasMark, removeMark } from '../patch/marked-edges.js';
import type { Patch } from '../patch/patch.js';
import type { Refiner } from './refiner.js';

export function markSeds({ mesh }: Patch, judge: Judge): void {
  for (let face = 0; face < mesh.faceSlots; face++) {
    if (judge.shapeOf(face) !== SKINNY) continue;
    const h = mesh.shortestEdge(face);
    addMark(mesh, h, SED | HELD);
    if (mesh.twin(h) !== NO_HALFEDGE) addMark(mesh, mesh.twin(h), HELD);
  }
}

/** Frees the held edges, which need not be Delaunay any more. */
export function releaseSeds({ mesh, doubts }: Patch): void {
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    if (!hasMark(mesh, h, HELD)) continue;
    removeMark(mesh, h, HELD | SED);
    if (hasMark(mesh, h, SEGMENT)) continue;
    if (mesh.twin(h) === NO_HALFEDGE) addMark(mesh, h, DOUBTFUL);
    else doubts.push(h);
  }
}

/** A sed is directed: an edge can be one for each of its triangles. */
function keyOf(mesh: Triangulation, h: Halfedge): number {
  return mesh.origin(h) * MOST_VERTICES + mesh.target(h);
}

function listSeds({ mesh, settings }: Patch): Int32Array {
  const seds = range(0, 3 * mesh.faceSlots).filter((h) => hasMark(mesh, h as Halfedge, SED));
  const sizeOf = (h: Halfedge): number =>
    mesh.squaredLength(settings.scanOrder === 'edge' ? h : mesh.longestEdge(faceOf(h)));
  return new Int32Array(seds).sort(
    (g, h) => sizeOf(h as Halfedge) - sizeOf(g as Halfedge) || g - h,
  );
}

/**
 * Refines the triangle that each sed has when its turn comes. One that was split is dropped.
 * @returns How many seds it is done with.
 */
export function scanSeds(patch: Patch, refiner: Refiner): number {
  const { mesh, inserter, onInsertion } = patch;
  const seds = listSeds(patch);
  const places = KeyIndex.of(Float64Array.from(seds, (h) => keyOf(mesh, h as Halfedge)));
  // An insertion moves the edges of its rim to other halfedges.
  patch.onInsertion = () => {
    onInsertion();
    for (let i = 0; i < inserter.rimLength; i++) {
      const h = inserter.rim[i] as Halfedge;
      const place = hasMark(mesh, h, SED) ? places.find(keyOf(mesh, h)) : NONE;
      if (place !== NONE) seds[place] = h;
    }
  };
  refiner.refineAll();
  let done = 0;
  for (let place = 0; place < seds.length && !refiner.isSpent; place++) {
    const h = seds[place] as Halfedge;
    if (keyOf(mesh, h) !== places.keys()[place]) continue;
    const face = faceOf(h);
    const stamp = mesh.stamps[face];
    removeMark(mesh, h, SED);
    refiner.refineOne(face);
    if (mesh.stamps[face] === stamp && refiner.isWaiting(face)) {
      // A wall is in the way. The sed may have another triangle by the time that it is gone.
      patch.efforts[face] = NO_EFFORT;
      addMark(mesh, h, SED);
    } else {
      done++;
    }
  }
  return done;
}
