// One iteration of each flow. All vertices move at once, so their order does not matter.
import type { Groups, Mesh } from '@meshpipe/core/internal';
import { areasOf } from '../calculus/areas.js';
import {
  cornerAfter,
  cornerBefore,
  cotangentWeights,
  measureTriangles,
  sumDifferences,
  triangleIndices,
} from '../calculus/triangles.js';
import type { SmoothSettings } from './options.js';

/** Taubin's filter keeps the waves whose eigenvalue is below this: 1/λ + 1/μ. */
const PASS_BAND = 0.1;

/** Moves the `free` vertices of `points`, in place. */
export type Flow = (points: Float64Array) => void;

/** Sets `to`, at the `free` vertices, to the way from each to the mean of its neighbours. */
function umbrella(neighbors: Groups, free: Uint32Array, from: Float64Array, to: Float64Array) {
  const { starts, members } = neighbors;
  for (let i = 0; i < free.length; i++) {
    const start = starts[free[i]];
    const end = starts[free[i] + 1];
    const own = 3 * free[i];
    // As differences, so that a plane along the axes stays exactly flat.
    const ownX = from[own];
    const ownY = from[own + 1];
    const ownZ = from[own + 2];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = start; at < end; at++) {
      const other = 3 * members[at];
      x += from[other] - ownX;
      y += from[other + 1] - ownY;
      z += from[other + 2] - ownZ;
    }
    const share = 1 / (end - start);
    to[own] = x * share;
    to[own + 1] = y * share;
    to[own + 2] = z * share;
  }
}

function advance(points: Float64Array, step: number, pulls: Float64Array): void {
  for (let at = 0; at < points.length; at++) points[at] += step * pulls[at];
}

export function uniformFlow(neighbors: Groups, free: Uint32Array, settings: SmoothSettings): Flow {
  const { method, step } = settings;
  // They stay zero at a held vertex.
  const pulls = new Float64Array(3 * (neighbors.starts.length - 1));
  const bends = new Float64Array(method === 'bilaplacian' ? pulls.length : 0);
  return (points) => {
    umbrella(neighbors, free, points, pulls);
    if (method === 'bilaplacian') {
      umbrella(neighbors, free, pulls, bends);
      return advance(points, -step, bends);
    }
    advance(points, step, pulls);
    if (method !== 'taubin') return;
    umbrella(neighbors, free, points, pulls);
    advance(points, 1 / (PASS_BAND - 1 / step), pulls);
  };
}

function sumMagnitudes(indices: Uint32Array, weights: Float64Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let corner = 0; corner < indices.length; corner++) {
    sums[indices[cornerAfter(corner)]] += Math.abs(weights[corner]);
    sums[indices[cornerBefore(corner)]] += Math.abs(weights[corner]);
  }
  return sums;
}

/**
 * Mean curvature flow. The stable time step of a vertex is its area over the sum of its weights,
 * and each keeps to its own, so one sliver does not stall the rest.
 */
export function cotangentFlow(mesh: Mesh, free: Uint32Array, settings: SmoothSettings): Flow {
  const { step, timeStep } = settings;
  return (points) => {
    const indices = triangleIndices({ ...mesh, positions: points });
    const triangles = measureTriangles(points, indices);
    const weights = cotangentWeights(triangles);
    const pulls = sumDifferences(indices, weights, points, 3);
    const totals = sumMagnitudes(indices, weights, points.length / 3);
    const areas = timeStep < Infinity ? areasOf(triangles, totals.length, 'mixed') : undefined;
    for (let i = 0; i < free.length; i++) {
      const vertex = free[i];
      if (totals[vertex] === 0) continue;
      const share = Math.min(step / totals[vertex], areas ? timeStep / areas[vertex] : Infinity);
      for (let k = 0; k < 3; k++) points[3 * vertex + k] += share * pulls[3 * vertex + k];
    }
  };
}
