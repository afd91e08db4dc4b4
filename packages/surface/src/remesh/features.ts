import { countVertices, type CellBlock, type Mesh } from '@meshpipe/core';
import { DirectedEdges, NO_HALFEDGE, type Halfedge } from '@meshpipe/directed-edge';
import { seamTest } from '@meshpipe/directed-edge/internal';
import {
  BORDER,
  FIXED,
  FROZEN,
  INNER,
  ON_LINE,
  PENDING,
  heldFlags,
  trianglesOf,
  withMarks,
} from './marks.js';
import type { Settings } from './options.js';
import { gradedSizes } from './sizing.js';
import { Vector, cosineAt } from './vectors.js';

/** Without a feature angle, a line has a corner where it turns by more degrees. */
const CORNER_ANGLE = 40;

const cosineOf = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

function findFeatures(
  topology: DirectedEdges,
  positions: Float64Array,
  { cellAttributes, cornerAttributes }: CellBlock,
  held: Uint8Array,
  featureAngle?: number,
): Uint8Array {
  const features = new Uint8Array(topology.origins.length);
  const isSeam = seamTest(cellAttributes, cornerAttributes);
  const [left, right] = [new Vector(), new Vector()];
  const leastCosine = cosineOf(featureAngle ?? 180);
  const isCrease = (h: Halfedge, twin: Halfedge): boolean => {
    left.setToNormal(positions, topology.origin(h), topology.origin(twin), topology.apex(h));
    right.setToNormal(positions, topology.origin(twin), topology.origin(h), topology.apex(twin));
    return left.cosineTo(right) < leastCosine;
  };
  for (let h = 0 as Halfedge; h < features.length; h++) {
    const twin = topology.twin(h);
    if (twin > h || topology.isRemoved(h)) continue;
    const a = topology.origin(h);
    const b = topology.target(h);
    const isHeld = held[a] === 1 && held[b] === 1;
    if (twin === NO_HALFEDGE) {
      features[h] = isHeld || (topology.isPinned(a) && topology.isPinned(b)) ? FROZEN : BORDER;
    } else if (isHeld || isSeam?.(h, twin) || (featureAngle !== undefined && isCrease(h, twin))) {
      features[h] = features[twin] = isHeld ? FROZEN : INNER;
    }
  }
  return features;
}

function findStates(
  topology: DirectedEdges,
  positions: Float64Array,
  features: Uint8Array,
  held: Uint8Array,
  cornerAngle: number,
): Uint8Array {
  const degrees = new Uint32Array(topology.vertexSlots);
  /** The first two neighbours of each vertex along features. */
  const neighbours = new Uint32Array(2 * degrees.length);
  const join = (from: number, to: number): void => {
    if (degrees[from] < 2) neighbours[2 * from + degrees[from]] = to;
    degrees[from]++;
  };
  for (let h = 0 as Halfedge; h < features.length; h++) {
    if (!features[h] || topology.twin(h) > h) continue;
    join(topology.origin(h), topology.target(h));
    join(topology.target(h), topology.origin(h));
  }
  const mostCosine = -cosineOf(cornerAngle);
  const isSmooth = (vertex: number): boolean =>
    cosineAt(positions, vertex, neighbours[2 * vertex], neighbours[2 * vertex + 1]) < mostCosine;
  return new Uint8Array(degrees.length).map((_, vertex) => {
    if (topology.isPinned(vertex) || held[vertex]) return PENDING | FIXED;
    if (degrees[vertex] === 0) return PENDING;
    return PENDING | (degrees[vertex] === 2 && isSmooth(vertex) ? ON_LINE : FIXED);
  });
}

/** The mesh with its marks, and a flag for each of its non-manifold vertices. */
export function markMesh(mesh: Mesh, settings: Settings): { marked: Mesh; singular: Uint8Array } {
  const { length, featureAngle, grading } = settings;
  const triangles = trianglesOf(mesh);
  const count = countVertices(mesh);
  const topology = new DirectedEdges(triangles.indices, count);
  const positions = new Float64Array(mesh.positions);
  const held = heldFlags(mesh);
  const features = findFeatures(topology, positions, triangles, held, featureAngle);
  const marks = {
    features,
    states: findStates(topology, positions, features, held, featureAngle ?? CORNER_ANGLE),
    facings: new Int8Array(3 * count),
    sizes: grading
      ? gradedSizes(topology, positions, features, length, grading)
      : new Float64Array(count).fill(length),
  };
  return { marked: withMarks(mesh, marks), singular: topology.pinned };
}
