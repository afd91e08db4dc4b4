import {
  MeshpipeError,
  NONE,
  countCells,
  gatherAttributes,
  gatherRows,
  precisionOf,
  type Mesh,
} from '@meshpipe/core/internal';
import { nextAlong } from './circulators.js';
import { liveElements, placesOf } from './compact.js';
import { NO_FACE, NO_HALFEDGE } from './halfedge-mesh.js';
import { adoptLines, linesOf } from './lines.js';
import { PolygonMesh, STORAGE } from './polygon-mesh.js';
import type { Storage } from './storage.js';
import type { Corners } from './surface/corners.js';
import { blocksOf, faceOfEachCorner, type Faces } from './surface/faces.js';
import { manifoldOf, type ManifoldOptions } from './surface/manifold.js';

export interface FromMeshOptions extends ManifoldOptions {
  /**
   * What to do with points, and with lines that are no edge of a face. A `PolygonMesh` has no place
   * for them. Default: `refuse`.
   */
  readonly looseCells?: 'refuse' | 'drop';
}

/** Edges are numbered as they are first met. */
function halfedgeOfEachCorner({ twins }: Corners): { halfedges: Uint32Array; edgeCount: number } {
  const halfedges = new Uint32Array(twins.length);
  let edgeCount = 0;
  for (let corner = 0; corner < twins.length; corner++) {
    const twin = twins[corner];
    halfedges[corner] = twin !== NONE && twin < corner ? halfedges[twin] + 1 : 2 * edgeCount++;
  }
  return { halfedges, edgeCount };
}

function linkFaces(storage: Storage, faces: Faces, corners: Corners, halfedges: Uint32Array): void {
  const { vertices, next } = corners;
  const faceOf = faceOfEachCorner(faces);
  for (let corner = halfedges.length - 1; corner >= 0; corner--) {
    const h = halfedges[corner];
    storage.origins[h] = vertices[corner];
    storage.origins[h ^ 1] = vertices[next[corner]];
    storage.faces[h] = faceOf[corner];
    storage.link(h, halfedges[next[corner]]);
    storage.outgoing[vertices[corner]] = h;
    storage.firstHalfedges[faceOf[corner]] = h;
  }
}

/** A border passes a vertex once, so the halfedge by which it leaves is the next. */
function linkBorders(storage: Storage): void {
  const { faces, origins, outgoing, halfedgeSlots } = storage;
  for (let h = 0; h < halfedgeSlots; h++) if (faces[h] === NO_FACE) outgoing[origins[h]] = h;
  for (let h = 0; h < halfedgeSlots; h++) {
    if (faces[h] === NO_FACE) storage.link(h, outgoing[origins[h ^ 1]]);
  }
}

/**
 * A copy of the vertices and faces of a mesh, with their attributes. Vertices keep their numbers.
 * Faces are numbered as triangles, then polygons, then quads. Lines along edges become edge
 * attributes.
 * @throws MeshpipeError for faces that are no oriented manifold and for loose cells, unless the
 * options say what to do with them.
 */
export function fromMesh(mesh: Mesh, options: FromMeshOptions = {}): PolygonMesh {
  const { faces, corners, sources } = manifoldOf(mesh, options);
  const { halfedges, edgeCount } = halfedgeOfEachCorner(corners);
  const result = new PolygonMesh(precisionOf(mesh));
  const storage = result[STORAGE];
  storage.addVertices(sources.length);
  storage.addEdges(edgeCount);
  storage.addFaces(faces.offsets.length - 1);
  linkFaces(storage, faces, corners, halfedges);
  linkBorders(storage);
  result.positions.set(gatherRows(mesh.positions, 3, sources));
  storage.onVertices.adopt(gatherAttributes(mesh.vertexAttributes, sources));
  storage.onFaces.adopt(faces.cellAttributes);
  storage.onCorners.adopt(faces.cornerAttributes, halfedges);
  const looseCount = countCells(mesh) - result.faceSlots - adoptLines(result, mesh);
  if (looseCount > 0 && options.looseCells !== 'drop') {
    const fault = `${looseCount} of the cells are points, or lines that are no edge of a face`;
    throw new MeshpipeError('input', `${fault}; looseCells: 'drop' leaves them out`);
  }
  result.metadata = mesh.metadata;
  return result;
}

function listCorners(
  mesh: PolygonMesh,
  faces: Uint32Array,
): { offsets: Uint32Array; halfedges: Uint32Array } {
  const offsets = new Uint32Array(faces.length + 1);
  const halfedges = new Uint32Array(2 * mesh.edgeCount);
  let count = 0;
  for (let i = 0; i < faces.length; i++) {
    const first = mesh.halfedgeOfFace(faces[i]);
    for (let h = first; h !== NO_HALFEDGE; h = nextAlong(mesh, h, first)) halfedges[count++] = h;
    offsets[i + 1] = count;
  }
  return { offsets, halfedges: halfedges.subarray(0, count) };
}

/** A copy without the unused slots. Edges whose attribute `line` is not 0 become line cells. */
export function toMesh(mesh: PolygonMesh): Mesh {
  const storage = mesh[STORAGE];
  const { vertices, faces } = liveElements(mesh);
  const { offsets, halfedges } = listCorners(mesh, faces);
  const places = placesOf(vertices, mesh.vertexSlots);
  return {
    positions: gatherRows(mesh.positions, 3, vertices),
    vertexAttributes: gatherAttributes(storage.onVertices.all, vertices),
    cells: [
      ...linesOf(mesh, places),
      ...blocksOf({
        indices: halfedges.map((h) => places[storage.origins[h]]),
        offsets,
        cellAttributes: gatherAttributes(storage.onFaces.all, faces),
        cornerAttributes: gatherAttributes(storage.onCorners.all, halfedges),
      }),
    ],
    metadata: mesh.metadata,
  };
}
