// Edge lengths from curvature. Creases do not count as bends: the mesh follows them exactly.
import { next, type DirectedEdges, type Halfedge } from '@meshpipe/directed-edge';
import type { Grading } from './options.js';
import { Vector, squaredDistance } from './vectors.js';

/** The wanted length grows by at most this much for each unit of distance, over so many rings. */
const SLOPE = 0.3;
const SLOPE_RINGS = 6;
/** How far a size looks: the tensor, its averaging, and the slope. */
export const SIZING_RINGS = 2 + SLOPE_RINGS;

/** A vertex's row: xx, yy, zz, xy, xz and yz of a sum of tensors, and the area that it covers. */
const WIDTH = 7;
const AREA = 6;

/** Each edge adds its length times its signed dihedral angle, in its own direction. */
function sumBends(topology: DirectedEdges, positions: Float64Array, features: Uint8Array) {
  const rows = new Float64Array(WIDTH * topology.vertexSlots);
  const [left, right, edge] = [new Vector(), new Vector(), new Vector()];
  for (let h = 0 as Halfedge; h < features.length; h++) {
    if (topology.isRemoved(h)) continue;
    const from = topology.origin(h);
    const to = topology.target(h);
    const at = WIDTH * from;
    rows[at + AREA] += left.setToNormal(positions, from, to, topology.apex(h)).length() / 6;
    if (features[h]) continue;
    const beyond = topology.apex(topology.twin(h));
    const cosine = left.cosineTo(right.setToNormal(positions, to, from, beyond));
    if (!(cosine < 1)) continue;
    const sign = -Math.sign(left.dot(edge.setToEdge(positions, from, beyond)));
    const { x, y, z } = edge.setToEdge(positions, from, to);
    const weight = (sign * Math.acos(Math.max(-1, cosine))) / (2 * edge.length());
    rows[at] += weight * x * x;
    rows[at + 1] += weight * y * y;
    rows[at + 2] += weight * z * z;
    rows[at + 3] += weight * x * y;
    rows[at + 4] += weight * x * z;
    rows[at + 5] += weight * y * z;
  }
  return rows;
}

/** Adds the neighbours' rows to each, which cancels the noise of a scan. */
function widen(topology: DirectedEdges, rows: Float64Array): Float64Array {
  const sums = rows.slice();
  for (let h = 0 as Halfedge; h < topology.origins.length; h++) {
    if (topology.isRemoved(h)) continue;
    const to = WIDTH * topology.origin(h);
    const from = WIDTH * topology.target(h);
    for (let k = 0; k < WIDTH; k++) sums[to + k] += rows[from + k];
  }
  return sums;
}

/** The larger magnitude of the two tangential eigenvalues, from their sum and their squares. */
function largestCurvature(rows: Float64Array, at: number): number {
  const trace = rows[at] + rows[at + 1] + rows[at + 2];
  let squares = 0;
  for (let k = 0; k < AREA; k++) squares += (k < 3 ? 1 : 2) * rows[at + k] ** 2;
  const spread = Math.sqrt(Math.max(0, 2 * squares - trace ** 2));
  return (Math.abs(trace) + spread) / (2 * rows[at + AREA]);
}

function limitSlope(topology: DirectedEdges, positions: Float64Array, sizes: Float64Array) {
  const limited = sizes.slice();
  for (let h = 0 as Halfedge; h < topology.origins.length; h++) {
    if (topology.isRemoved(h)) continue;
    const a = topology.origin(h);
    const b = topology.origin(next(h));
    const rise = SLOPE * Math.sqrt(squaredDistance(positions, a, b));
    limited[a] = Math.min(limited[a], sizes[b] + rise);
    limited[b] = Math.min(limited[b], sizes[a] + rise);
  }
  return limited;
}

/** An equilateral triangle of side s on a sphere of curvature κ lies about κs²/6 inside it. */
export function gradedSizes(
  topology: DirectedEdges,
  positions: Float64Array,
  features: Uint8Array,
  length: number,
  { error, minLength }: Grading,
): Float64Array {
  const rows = widen(topology, sumBends(topology, positions, features));
  let sizes = new Float64Array(topology.vertexSlots).map((_, vertex) => {
    const size = Math.sqrt((6 * error) / largestCurvature(rows, WIDTH * vertex));
    return size < length ? Math.max(size, minLength) : length;
  });
  for (let ring = 0; ring < SLOPE_RINGS; ring++) sizes = limitSlope(topology, positions, sizes);
  return sizes;
}
