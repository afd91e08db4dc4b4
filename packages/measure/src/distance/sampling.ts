// The samples on a triangle depend on its coordinates, the seed and the density alone, so they are
// the same however the mesh is ordered or cut into chunks.
import { Growable, hash32, hashInteger, randomAt } from '@meshpipe/core/internal';
import type { TriangleTree } from '@meshpipe/geometry/internal';
import { contentAt, type Content } from './shape.js';

/** A query is a row of x, y, z and the least squared distance so far. */
export const QUERY_SIZE = 4;
export const SQUARED_DISTANCE = 3;

/** About the most samples that are made at once. */
const SLICE_SAMPLES = 65_536;

/** The steps of Roberts' R2 sequence, which covers the square more evenly than chance does. */
const STEP_U = 0.7548776662466927;
const STEP_V = 0.5698402909980532;

export interface Sampling {
  /** 2 to sample area, 1 length, and 0 to take every point once. */
  readonly dimension: number;
  /** Samples for each unit of that content. */
  readonly density: number;
  readonly seed: number;
}

/** One of `count` equal shares of a shape's samples. */
export interface Slice {
  readonly index: number;
  readonly count: number;
}

export function planSampling(content: Content, samples: number, seed: number): Sampling {
  const dimension = content.findLastIndex((amount) => amount > 0);
  if (dimension <= 0) return { dimension: 0, density: 1, seed };
  // Rounded to 24 bits, so that the order in which the content was summed does not show.
  const density = samples / content[dimension];
  const unit = 2 ** (Math.floor(Math.log2(density)) - 23);
  return { dimension, density: Math.round(density / unit) * unit, seed };
}

export function slicesOf(content: Content, { dimension, density }: Sampling): Slice[] {
  const count = Math.max(1, Math.ceil((content[dimension] * density) / SLICE_SAMPLES));
  return Array.from({ length: count }, (_, index) => ({ index, count }));
}

function hashTriangle(words: Uint32Array, triangles: Uint32Array, triangle: number): number {
  let hash = 0;
  for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
    const first = 6 * triangles[corner];
    for (let i = first; i < first + 6; i++) hash = hash32(hash ^ words[i]);
  }
  return hash;
}

/** Adds the point that lies `u` along the first edge of a triangle and `v` along its last. */
// prettier-ignore
function addQuery(
  queries: Growable<Float64Array>, { positions, triangles }: TriangleTree, triangle: number,
  u: number, v: number,
): void {
  const values = queries.reserve(QUERY_SIZE);
  const at = queries.length;
  for (let axis = 0; axis < 3; axis++) {
    const a = positions[3 * triangles[3 * triangle] + axis];
    const b = positions[3 * triangles[3 * triangle + 1] + axis];
    const c = positions[3 * triangles[3 * triangle + 2] + axis];
    values[at + axis] = a + (u * (b - a) + v * (c - a));
  }
  values[at + SQUARED_DISTANCE] = Infinity;
  queries.length += QUERY_SIZE;
}

/** A query at each vertex in use, in the order of the tree. */
export function sampleVertices({ positions, triangles, bvh }: TriangleTree): Float64Array {
  const isAdded = new Uint8Array(positions.length / 3);
  const queries = new Float64Array(QUERY_SIZE * isAdded.length).fill(Infinity);
  let at = 0;
  for (let i = 0; i < triangles.length; i++) {
    const vertex = triangles[3 * bvh.items[(i / 3) | 0] + (i % 3)];
    if (isAdded[vertex]) continue;
    isAdded[vertex] = 1;
    for (let axis = 0; axis < 3; axis++) queries[at + axis] = positions[3 * vertex + axis];
    at += QUERY_SIZE;
  }
  return queries.subarray(0, at);
}

/** The queries of one slice, in the order of the tree, so that each lies near the one before. */
export function sampleShape(shape: TriangleTree, sampling: Sampling, slice: Slice): Float64Array {
  const { positions, triangles, bvh } = shape;
  const { dimension, density } = sampling;
  const words = new Uint32Array(positions.buffer, positions.byteOffset, 2 * positions.length);
  const salt = hashInteger(sampling.seed);
  const queries = new Growable(new Float64Array(1024));
  for (let i = 0; i < bvh.items.length; i++) {
    const triangle = bvh.items[i];
    const seed = hashTriangle(words, triangles, triangle) ^ salt;
    const count = Math.floor(contentAt(shape, triangle, dimension) * density + randomAt(seed, 0));
    for (let k = (i + slice.index) % slice.count; k < count; k += slice.count) {
      const u = dimension > 0 ? (randomAt(seed, 1) + k * STEP_U) % 1 : 0;
      const v = dimension > 1 ? (randomAt(seed, 2) + k * STEP_V) % 1 : 0;
      const isBeyond = u + v > 1;
      addQuery(queries, shape, triangle, isBeyond ? 1 - u : u, isBeyond ? 1 - v : v);
    }
  }
  return queries.view();
}
