// What a piece of the mesh can finish. The corners that a face gives to cells depend on no fixed
// number of rings, but only on its cluster: the faces that it reaches across the longest edges of
// faces that are not acute, and across edges whose two faces have one centre. Most clusters have
// one face or two. Those along a long segment have many.
import { findRoot, range, unite } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from '@meshpipe/refinement/internal/kernels';
import type { Circumcenters } from './circumcenters.js';

export interface Division {
  /** 1 for each face that is no ghost and has three sites whose cells are known. */
  readonly isSettled: Uint8Array;
  /** 1 for each face that the others need, here or in another piece. */
  readonly isCarried: Uint8Array;
}

function findClusters(mesh: Triangulation, centers: Circumcenters): Uint32Array {
  const parents = range(0, mesh.faceSlots);
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const twin = mesh.twin(h);
    if (twin === NO_HALFEDGE) continue;
    if (centers.isBeyond(h) || centers.isOn(h) || centers.areCocircular(h)) {
      unite(parents, faceOf(h), faceOf(twin));
    }
  }
  for (let face = 0; face < parents.length; face++) parents[face] = findRoot(parents, face);
  return parents;
}

function facesAt({ origins, faceSlots }: Triangulation, vertices: Uint8Array): Uint8Array {
  const faces = new Uint8Array(faceSlots);
  for (let h = 0 as Halfedge; h < 3 * faceSlots; h++) faces[faceOf(h)] |= vertices[origins[h]];
  return faces;
}

/** Adds the corners of the flagged faces to a copy of `vertices`. */
export function withCorners(
  mesh: Triangulation,
  faces: Uint8Array,
  vertices: Uint8Array,
): Uint8Array {
  const all = vertices.slice();
  for (let h = 0 as Halfedge; h < 3 * faces.length; h++) all[mesh.origin(h)] |= faces[faceOf(h)];
  return all;
}

function wholeClusters(clusterOf: Uint32Array, faces: Uint8Array): Uint8Array {
  const clusters = new Uint8Array(faces.length);
  for (let face = 0; face < faces.length; face++) clusters[clusterOf[face]] |= faces[face];
  return faces.map((_, face) => clusters[clusterOf[face]]);
}

/** A cluster that touches an open vertex may go on in another piece, so its sites must wait. */
export function divideFaces(
  mesh: Triangulation,
  centers: Circumcenters,
  open: Uint8Array,
  ghosts: Uint8Array,
): Division {
  const clusterOf = findClusters(mesh, centers);
  const waitingSites = withCorners(mesh, wholeClusters(clusterOf, facesAt(mesh, open)), open);
  const waits = facesAt(mesh, waitingSites).map((flag, face) => flag & (1 - ghosts[face]));
  return {
    isSettled: waits.map((flag, face) => 1 - (flag | ghosts[face])),
    isCarried: wholeClusters(clusterOf, facesAt(mesh, withCorners(mesh, waits, open))),
  };
}
