import { NONE, type Mesh } from '@meshpipe/core/internal';
import { TreeProbe, withoutSolids, type TriangleTree } from '@meshpipe/geometry/internal';
import {
  NO_SUMS,
  addSums,
  reportDistances,
  resolveDistanceOptions,
  sumQueries,
  type DistanceOptions,
  type DistanceReport,
  type Sums,
} from './report.js';
import { QUERY_SIZE, SQUARED_DISTANCE, planSampling, sampleShape, slicesOf } from './sampling.js';
import { boundsOfShape, contentOf, shapeOf } from './shape.js';

/** Lowers the distance of each query that has a closer point on `target`. */
export function approach(queries: Float64Array, target: TriangleTree): void {
  const probe = new TreeProbe();
  let closest = NONE;
  for (let at = 0; at < queries.length; at += QUERY_SIZE) {
    probe.moveTo(queries[at], queries[at + 1], queries[at + 2], queries[at + SQUARED_DISTANCE]);
    closest = probe.search(target, closest);
    queries[at + SQUARED_DISTANCE] = probe.squaredDistance;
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
    return slicesOf(content, sampling).reduce((sums, slice) => {
      const queries = sampleShape(source, sampling, slice);
      approach(queries, target);
      return addSums(sums, sumQueries(queries));
    }, NO_SUMS);
  };
  const [first, second] = [a, b].map((mesh) => shapeOf(withoutSolids(mesh)));
  return reportDistances(measure(first, second), measure(second, first), boundsOfShape(first));
}
