import {
  blockLength,
  diagonalOf,
  findBlock,
  type AttributeSpec,
  type Bounds,
  type Mesh,
} from '@meshpipe/core/internal';
import { clusterTarget } from './cluster/cluster.js';
import type { Settings, SimplifyOptions } from './options.js';

export interface SimplifyReport {
  /** Triangles, once every face is triangulated; or the points of a cloud. */
  readonly cellsBefore: number;
  readonly cellsAfter: number;
  /** The largest error reached, in model units, and as a share of the bounding box's diagonal. */
  readonly error: number;
  readonly relativeError: number;
  /** What `error` measures. `cluster` is the diagonal of a cell, which no vertex moves beyond. */
  readonly metric: Settings['metric'] | 'cluster';
  /** False when the count could not be met to within 1%, and no error limit was given. */
  readonly reached: boolean;
}

export interface Outcome {
  readonly cellsAfter: number;
  readonly error: number;
}

export function countTriangles(mesh: Mesh): number {
  const triangles = findBlock(mesh, 'triangle');
  return triangles ? blockLength(triangles) : 0;
}

/** What `ratio` and `cells` count. */
export function sizeOf(
  { method }: SimplifyOptions,
  triangles: number,
  cells: number,
  vertices: number,
): number {
  if (method !== 'cluster') return triangles;
  return cells > 0 ? cells : vertices;
}

/** The steps that a mesh of this size needs. With neither, it passes as it is. */
export function planOf(
  settings: Settings,
  size: number,
): { clusters: boolean; collapses: boolean } {
  const { method, targetCount } = settings;
  return {
    clusters: method.startsWith('cluster') && clusterTarget(settings).targetCount < size,
    collapses: method !== 'cluster' && targetCount < size,
  };
}

export function createReport(
  settings: Settings,
  cellsBefore: number,
  bounds: Bounds,
  { cellsAfter, error }: Outcome,
): SimplifyReport {
  const { method, metric, maxError, targetCount } = settings;
  const wanted = Math.min(targetCount, cellsBefore);
  return {
    cellsBefore,
    cellsAfter,
    error,
    relativeError: error > 0 ? error / diagonalOf(bounds) : 0,
    metric: method === 'cluster' ? 'cluster' : metric,
    reached: maxError < Infinity || Math.abs(cellsAfter - wanted) <= Math.max(1, 0.01 * wanted),
  };
}

/** Why a count was missed, and what to try. */
export function explainMiss(
  { cellsAfter }: SimplifyReport,
  { method, targetCount, ignore, lockBorders }: Settings,
  attributes: readonly AttributeSpec[],
  hasSolids: boolean,
): string {
  const miss = `simplify stopped at ${cellsAfter} cells, not ${targetCount}`;
  if (method === 'cluster') return `${miss}: no size of the grid comes nearer`;
  if (hasSolids) return `${miss}: solid cells hold their vertices, and so the faces on them`;
  const guarded = attributes
    .filter(({ name, blend }) => (blend === 'inherit' || name === 'uv') && !ignore.includes(name))
    .map(({ name }) => name);
  const first = guarded.length > 0 ? `--ignore ${guarded.join(',')}` : 'weld first';
  const remedy = method === 'normal' && lockBorders ? `--no-lock-borders, ${first}` : first;
  return (
    `${miss}: going on would change the topology, a border or a seam; ` +
    `try ${remedy}, or --method cluster`
  );
}
