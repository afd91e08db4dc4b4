import { NONE, gatherRows, range } from '@meshpipe/core/internal';
import type { Halfedge } from './halfedge-mesh.js';
import { STORAGE, type PolygonMesh } from './polygon-mesh.js';

/** The new handle for each old one, or -1 for what was removed. */
export interface Renumbering {
  readonly vertices: Int32Array;
  readonly halfedges: Int32Array;
  readonly faces: Int32Array;
}

/** The handles in use, ascending. */
export function liveElements(mesh: PolygonMesh): Record<keyof Renumbering, Uint32Array> {
  return {
    vertices: range(0, mesh.vertexSlots).filter((vertex) => mesh.hasVertex(vertex)),
    halfedges: range(0, mesh.halfedgeSlots).filter((h) => mesh.hasHalfedge(h as Halfedge)),
    faces: range(0, mesh.faceSlots).filter((face) => mesh.hasFace(face)),
  };
}

/** Where each of `slots` handles stands in `kept`, or NONE. */
export function placesOf(kept: Uint32Array, slots: number): Int32Array {
  const places = new Int32Array(slots).fill(NONE);
  for (let i = 0; i < kept.length; i++) places[kept[i]] = i;
  return places;
}

function renumber(handles: Int32Array, kept: Uint32Array, places: Int32Array): Int32Array {
  return gatherRows(handles, 1, kept).map((handle) => (handle === NONE ? NONE : places[handle]));
}

/** Frees the slots of removed elements. The others keep their order, and get new handles. */
export function compact(mesh: PolygonMesh): Renumbering {
  const storage = mesh[STORAGE];
  const kept = liveElements(mesh);
  const vertices = placesOf(kept.vertices, mesh.vertexSlots);
  const halfedges = placesOf(kept.halfedges, mesh.halfedgeSlots);
  const faces = placesOf(kept.faces, mesh.faceSlots);
  storage.origins = renumber(storage.origins, kept.halfedges, vertices);
  storage.nexts = renumber(storage.nexts, kept.halfedges, halfedges);
  storage.previouses = renumber(storage.previouses, kept.halfedges, halfedges);
  storage.faces = renumber(storage.faces, kept.halfedges, faces);
  storage.outgoing = renumber(storage.outgoing, kept.vertices, halfedges);
  storage.firstHalfedges = renumber(storage.firstHalfedges, kept.faces, halfedges);
  storage.geometry.keep(kept.vertices);
  storage.onVertices.keep(kept.vertices);
  storage.onEdges.keep(kept.halfedges.filter((h) => h % 2 === 0).map((h) => h / 2));
  storage.onFaces.keep(kept.faces);
  storage.onCorners.keep(kept.halfedges);
  storage.vertexSlots = kept.vertices.length;
  storage.halfedgeSlots = kept.halfedges.length;
  storage.faceSlots = kept.faces.length;
  return { vertices, halfedges, faces };
}
