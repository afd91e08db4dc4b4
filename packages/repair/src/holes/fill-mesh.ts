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
import { findWalks, type WalkLimits } from './walks.js';

export interface FilledPart {
  /** The input's vertices keep their indices, and the patches follow its cells. */
  readonly mesh: Mesh;
  /** The corners of the border edges that wait for other pieces. */
  readonly pending: readonly number[];
  readonly report: HoleReport;
}

export function refuseSolids(types: readonly CellType[]): void {
  if (types.every((type) => dimensionOf(type) < 3)) return;
  throw new MeshpipeError('input', 'a volume mesh has no holes to fill: take its boundary first');
}

/** Fills the holes that lie wholly in a part of a mesh. */
export function fillPart(
  mesh: Mesh,
  faces: Faces,
  settings: HoleSettings,
  limits?: Omit<WalkLimits, 'mostEdges'>,
): FilledPart {
  const mostEdges = settings.maxHole === 'all' ? Infinity : settings.maxHole;
  const { closed, pending, abandoned } = findWalks(faces, { ...limits, mostEdges });
  const holes: Uint32Array[] = [];
  let borderEdgesLeft = abandoned;
  for (const walk of closed) {
    if (settings.maxHole !== 'all' && isOuterRim(faces, walk)) borderEdgesLeft += walk.length;
    else holes.push(walk);
  }
  if (holes.length === 0) return { mesh, pending, report: { ...NO_HOLES, borderEdgesLeft } };
  const filled = fillWalks(mesh, faces, holes, settings);
  return {
    mesh: withoutNumbers({ ...filled.mesh, cells: [...filled.mesh.cells, filled.patches] }),
    pending,
    report: { ...filled.counts, borderEdgesLeft },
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
  const { mesh: filled, report } = fillPart(mesh, new Faces(mesh), resolveHoleSettings(options));
  return { mesh: report.holesFilled > 0 ? tidyEdit(mesh, filled) : mesh, report };
}
