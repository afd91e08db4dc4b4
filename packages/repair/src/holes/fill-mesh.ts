import {
  MeshpipeError,
  cellTypesIn,
  dimensionOf,
  joinBlocks,
  keepVertices,
  unusedVertices,
  setFlags,
  usedVertexFlags,
  withoutNumbers,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import { zipCracks } from './cracks.js';
import { doneCorners } from './done.js';
import { Faces } from './faces.js';
import { fillWalks } from './fill-walks.js';
import {
  NO_HOLES,
  resolveHoleSettings,
  type HoleOptions,
  type HoleReport,
  type HoleSettings,
} from './options.js';
import { isOuterRim } from './rim.js';
import { findWalks } from './walks.js';

export interface FilledPart {
  /** The input's vertices keep their indices, and the patches follow its cells. */
  readonly mesh: Mesh;
  /** The blocks before the patches, and their faces. */
  readonly ownBlocks: number;
  readonly faces: Faces;
  /** The corners of the border edges that wait for other pieces. */
  readonly pending: readonly number[];
  readonly report: HoleReport;
}

export function refuseSolids(types: readonly CellType[]): void {
  if (types.every((type) => dimensionOf(type) < 3)) return;
  throw new MeshpipeError('input', 'a volume mesh has no holes to fill: take its boundary first');
}

function findHoles(mesh: Mesh, { maxHole }: HoleSettings, open?: Uint8Array) {
  const faces = new Faces(mesh);
  const mostEdges = maxHole === 'all' ? Infinity : maxHole;
  const walks = findWalks(faces, { open, done: doneCorners(faces), mostEdges });
  const holes: Uint32Array[] = [];
  let borderEdgesLeft = walks.abandoned;
  for (const walk of walks.closed) {
    if (maxHole !== 'all' && isOuterRim(faces, walk)) borderEdgesLeft += walk.length;
    else holes.push(walk);
  }
  return { mesh, faces, holes, pending: walks.pending, borderEdgesLeft };
}

/**
 * Fills the holes that lie wholly in a part of a mesh.
 * @param open 1 for each vertex that may have faces elsewhere.
 */
export function fillPart(input: Mesh, settings: HoleSettings, open?: Uint8Array): FilledPart {
  const found = findHoles(input, settings, open);
  const zipped = zipCracks(input, found.faces, found.holes);
  const left = zipped ? findHoles(zipped.mesh, settings, open) : found;
  const { mesh, faces, holes, pending, borderEdgesLeft } = left;
  const part = { faces, pending, ownBlocks: mesh.cells.length };
  if (found.holes.length === 0) return { ...part, mesh, report: { ...NO_HOLES, borderEdgesLeft } };
  const { mesh: grown, patches, counts } = fillWalks(mesh, faces, holes, settings);
  return {
    ...part,
    mesh: withoutNumbers({ ...grown, cells: [...grown.cells, patches] }),
    report: {
      holesFilled: found.holes.length,
      facesAdded: counts.facesAdded + (zipped?.facesAdded ?? 0),
      verticesAdded: counts.verticesAdded,
      verticesJoined: counts.verticesJoined + (zipped?.verticesJoined ?? 0),
      borderEdgesLeft,
    },
  };
}

/** One block for each type, and none of the vertices that the edit has left unused. */
export function tidyEdit(before: Mesh, after: Mesh): Mesh {
  const kept = setFlags(usedVertexFlags(after), unusedVertices(before));
  return withoutNumbers(keepVertices({ ...after, cells: joinBlocks(after.cells) }, kept).mesh);
}

/**
 * Closes holes with triangles that continue the surface in winding, density and slope (Liepa,
 * "Filling Holes in Meshes"). A manifold stays one. The faces round a hole must agree in winding.
 * @returns `mesh` itself if nothing was filled.
 */
export function fillHolesMesh(
  mesh: Mesh,
  options: HoleOptions = {},
): { mesh: Mesh; report: HoleReport } {
  refuseSolids(cellTypesIn(mesh));
  const { mesh: filled, report } = fillPart(mesh, resolveHoleSettings(options));
  return { mesh: report.holesFilled > 0 ? tidyEdit(mesh, filled) : mesh, report };
}
