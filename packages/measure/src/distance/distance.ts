import { NONE, type Mesh } from '@meshpipe/core/internal';
import { TreeProbe, type TriangleTree } from '@meshpipe/geometry/internal';
import { withoutSolids } from '@meshpipe/incidence/internal/kernels';
import {
  NO_SUMS,
  addSums,
  reportDistances,
  resolveDistanceOptions,
  sumQueries,
  withVertices,
  type DistanceOptions,
  type DistanceReport,
  type Sums,
} from './report.js';
import {
  QUERY_SIZE,
  SQUARED_DISTANCE,
  planSampling,
  sampleShape,
  sampleVertices,
  slicesOf,
} from './sampling.js';
import { boundsOfShape, contentOf, shapeOf } from './shape.js';

/**
 * Lowers the distance of each query that has a closer point on `target`.
 * @param floor A distance up to this is of no interest: it is not searched for, and becomes 0.
 */
export function approach(queries: Float64Array, target: TriangleTree, floor = 0): void {
  const enough = floor * floor;
  const probe = new TreeProbe();
  let closest = NONE;
  for (let at = 0; at < queries.length; at += QUERY_SIZE) {
    probe.moveTo(queries[at], queries[at + 1], queries[at + 2], queries[at + SQUARED_DISTANCE]);
    closest = probe.search(target, closest, enough);
    queries[at + SQUARED_DISTANCE] = probe.squaredDistance > enough ? probe.squaredDistance : 0;
  }
}

/**
 * How far two meshes are from each other. Surfaces are sampled by area, wires by length, and
 * clouds at every point. A volume counts as its skin. Beside cells, unused vertices are ignored.
 */
export function distanceOfMeshes(a: Mesh, b: Mesh, options: DistanceOptions = {}): DistanceReport {
  const { samples, seed } = resolveDistanceOptions(options);
  const measure = (source: TriangleTree, target: TriangleTree): Sums => {
    const content = contentOf(source);
    const sampling = planSampling(content, samples, seed);
    const sampled = slicesOf(content, sampling).reduce((sums, slice) => {
      const queries = sampleShape(source, sampling, slice);
      approach(queries, target);
      return addSums(sums, sumQueries(queries));
    }, NO_SUMS);
    const vertices = sampleVertices(source);
    approach(vertices, target, sampled.largest);
    return withVertices(sampled, sumQueries(vertices));
  };
  const [first, second] = [a, b].map((mesh) => shapeOf(withoutSolids(mesh)));
  return reportDistances(measure(first, second), measure(second, first), boundsOfShape(first));
}
