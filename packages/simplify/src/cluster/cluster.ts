import {
  boundsOf,
  countCells,
  joinBlocks,
  keepVertices,
  precisionOf,
  specOf,
  usedVertexFlags,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Settings } from '../options.js';
import { SIGNATURE_SIZE, checkClusterable, clusterCells } from './cells.js';
import { errorOf, searchGrid } from './grid.js';
import { ClusterSums } from './sums.js';

/** Clustering leaves this many times the final count to edge collapse (Shaffer and Garland). */
const COLLAPSED_FACTOR = 4;

/** What the clustering step of a method aims at. */
export function clusterTarget(settings: Settings): Settings {
  if (settings.method === 'cluster') return settings;
  return { ...settings, targetCount: COLLAPSED_FACTOR * settings.targetCount };
}

/** Replaces the vertices in each cube of a grid by one. The faces must be triangles. */
export function clusterMesh(mesh: Mesh, settings: Settings): { mesh: Mesh; error: number } {
  checkClusterable(mesh.cells.map(({ type }) => type));
  const isCloud = countCells(mesh) === 0;
  const search = searchGrid(boundsOf(mesh.positions), clusterTarget(settings));
  let probe = search.next();
  while (!probe.done) {
    const { keys, signatures } = clusterCells(mesh, probe.value);
    probe = search.next(isCloud ? keys.length : signatures.length / SIGNATURE_SIZE);
  }
  const grid = probe.value;
  const sums = new ClusterSums({
    grid,
    representative: settings.representative,
    precision: precisionOf(mesh),
    attributes: mesh.vertexAttributes.map(specOf),
    isCloud,
    keepsQuadrics: settings.method === 'cluster-collapse',
  });
  const clustered = clusterCells(mesh, grid);
  const vertices = sums.resolve(clustered.keys, sums.summarize(mesh, clustered));
  const result = { ...vertices, cells: joinBlocks(clustered.cells), metadata: mesh.metadata };
  return {
    mesh: isCloud ? result : keepVertices(result, usedVertexFlags(result)).mesh,
    error: errorOf(grid),
  };
}
