import { gatherRows, type Positions } from '@meshpipe/core/internal';
import { sortAlongCurve } from '@meshpipe/geometry/internal';

const SAMPLE_SIZE = 1024;

/** Grows with the bits that it takes to go from each point to the next. */
function lengthOfTour(points: Float64Array, unit: number): number {
  const stride = 3 * Math.ceil(points.length / 3 / SAMPLE_SIZE);
  let bits = 0;
  for (let at = 3; at < points.length; at += stride) {
    for (let i = at; i < at + 3; i++) bits += Math.log2(unit + Math.abs(points[i] - points[i - 3]));
  }
  return bits;
}

/**
 * An order for vertices in no cell, in which each is near the last. A scanner's own order is often
 * better than a curve through space, and suits its time stamps too.
 */
export function orderLooseVertices(positions: Positions, vertices: Uint32Array): Uint32Array {
  const points = Float64Array.from(gatherRows(positions, 3, vertices));
  const { coordinates, sources } = sortAlongCurve(points, 3);
  const unit =
    points.reduce((most, x, i) => Math.max(most, Math.abs(x - points[i % 3])), 0) / 2 ** 16;
  const isShorter = lengthOfTour(coordinates, unit) < lengthOfTour(points, unit);
  return isShorter ? gatherRows(vertices, 1, sources) : vertices;
}
