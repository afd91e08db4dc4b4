import {
  countWhere,
  createAttribute,
  createMesh,
  keepSpecimen,
  randomAt,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';
import { resolveSettings, type Settings } from '../options.js';
import { countTriangles } from '../report.js';
import { Surface } from '../surface.js';
import { Collapser } from './collapser.js';
import { CheapestFirst, collapseBestOfFew, collapseRoughly, type Limits } from './orders.js';

export interface Decimated extends Submesh {
  /** The largest error of an edit. */
  readonly error: number;
}

function createSpecimen(): object {
  const color = createAttribute('color', 1, new Uint8Array(0));
  const surface = new Surface({ ...createMesh(), vertexAttributes: [color] });
  const settings = resolveSettings({ metric: 'accumulated' }, 0, {
    min: [0, 0, 0],
    max: [1, 1, 1],
  });
  return new CheapestFirst(new Collapser(surface, settings));
}

/**
 * Collapses edges of the mesh's triangles. The result carries the state to go on from, as scratch
 * attributes; this takes over the arrays of those that `mesh` has.
 * @param locked 1 for each vertex that has cells elsewhere.
 */
export function decimate(
  mesh: Mesh,
  settings: Settings,
  limits: Limits,
  locked?: Uint8Array,
): Decimated {
  const surface = new Surface(mesh, locked);
  const collapser = new Collapser(surface, settings, limits.isRough);
  // A face's shape can improve as well as worsen, which a lazy queue would not notice.
  const isRandom = settings.method === 'stream' || settings.rank !== 'error';
  if (limits.isRough) collapseRoughly(collapser, limits);
  else if (isRandom) collapseBestOfFew(collapser, limits, settings.seed);
  else new CheapestFirst(collapser).run(limits);
  keepSpecimen(createSpecimen);
  return { ...surface.toMesh(), error: collapser.largestError };
}

export interface ChunkSize {
  readonly triangles: number;
  /** The share of the vertices that no other chunk holds. */
  readonly freeShare: number;
}

export function sizeOfChunk(mesh: Mesh, locked: Uint8Array): ChunkSize {
  const freeShare = 1 - countWhere(locked) / Math.max(1, locked.length);
  return { triangles: countTriangles(mesh), freeShare };
}

/** What it would cost to thin out a chunk. */
export interface Survey extends ChunkSize {
  /** Quantiles of the cube root of the cost to remove a free vertex; Infinity where none can go. */
  readonly roots: Float64Array;
}

const SURVEYED_VERTICES = 512;
const QUANTILES = 32;

function cheapestRemoval(collapser: Collapser, vertex: number): number {
  const { topology, step } = collapser;
  const first = topology.firstOutgoing(vertex);
  let least = Infinity;
  for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
    if (!collapser.propose(h) || step.cost >= least) continue;
    const isAllowed =
      collapser.isAllowed() || (collapser.proposeOtherEnd() && collapser.isAllowed());
    if (isAllowed) least = Math.min(least, step.cost);
  }
  return least;
}

/** @param costOf The least cost to remove a vertex that has faces. */
export function surveyVertices(
  { topology }: Surface,
  locked: Uint8Array,
  costOf: (vertex: number) => number,
): Survey['roots'] {
  const vertexCount = locked.length;
  const sampleCount = Math.min(vertexCount, SURVEYED_VERTICES);
  const sampled: number[] = [];
  for (let i = 0; i < sampleCount; i++) {
    const jitter = sampleCount < vertexCount ? randomAt(vertexCount, i) : 0.5;
    const vertex = Math.floor(((i + jitter) * vertexCount) / sampleCount);
    const isUsed = topology.firstOutgoing(vertex) !== NO_HALFEDGE;
    if (isUsed && !locked[vertex]) sampled.push(costOf(vertex));
  }
  const sorted = Float64Array.from(sampled).sort();
  const quantile = (i: number): number =>
    sorted[Math.floor(((i + 0.5) * sorted.length) / QUANTILES)] ?? Infinity;
  return Float64Array.from({ length: QUANTILES }, (_, i) => Math.cbrt(quantile(i)));
}

export function surveyCosts(mesh: Mesh, settings: Settings, locked: Uint8Array): Survey {
  const surface = new Surface(mesh, locked);
  const collapser = new Collapser(surface, settings);
  const roots = surveyVertices(surface, locked, (vertex) => cheapestRemoval(collapser, vertex));
  keepSpecimen(createSpecimen);
  return { ...sizeOfChunk(mesh, locked), roots };
}
