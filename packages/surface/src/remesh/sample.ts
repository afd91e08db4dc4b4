// Reading attributes at a point of a triangle.
import { allocateLike, blendRows, copyRow, type Attribute } from '@meshpipe/core/internal';
import type { Vector } from './vectors.js';

/** Sets the barycentric weights of a point on a face, which may have no area. */
export function weighCorners(
  positions: Float64Array,
  corners: Int32Array,
  point: Vector,
  weights: Float64Array,
): void {
  let total = 0;
  for (let k = 0; k < 3; k++) {
    const b = 3 * corners[(k + 1) % 3];
    const c = 3 * corners[(k + 2) % 3];
    const ux = positions[b] - point.x;
    const uy = positions[b + 1] - point.y;
    const uz = positions[b + 2] - point.z;
    const vx = positions[c] - point.x;
    const vy = positions[c + 1] - point.y;
    const vz = positions[c + 2] - point.z;
    const squared = (uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2;
    total += weights[k] = Math.sqrt(squared);
  }
  const reach = distanceTo(positions, corners[0], point) + distanceTo(positions, corners[1], point);
  if (total <= 1e-12 * reach * reach) total = weighByDistance(positions, corners, point, weights);
  for (let k = 0; k < 3; k++) weights[k] /= total;
}

function distanceTo(positions: Float64Array, vertex: number, { x, y, z }: Vector): number {
  const at = 3 * vertex;
  return Math.sqrt(
    (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2,
  );
}

/** By inverse distance, which is linear along a segment that repeats an end. Returns their sum. */
function weighByDistance(
  positions: Float64Array,
  corners: Int32Array,
  point: Vector,
  weights: Float64Array,
): number {
  for (let k = 0; k < 3; k++) {
    const isRepeat = corners.indexOf(corners[k]) < k;
    weights[k] = isRepeat ? 0 : 1 / (distanceTo(positions, corners[k], point) + 1e-300);
  }
  return weights[0] + weights[1] + weights[2];
}

/** Makes the rows of new attributes, each from three rows of the old. */
export class Resampler {
  /** The old rows, and then the new. */
  private readonly both: Attribute[];
  private readonly oldCount: number;

  constructor(attributes: readonly Attribute[], oldCount: number, newCount: number) {
    this.oldCount = oldCount;
    this.both = attributes.map((attribute) => {
      const values = allocateLike(attribute.values, attribute.size * (oldCount + newCount));
      values.set(attribute.values);
      return { ...attribute, values };
    });
  }

  copy(from: number, to: number): void {
    for (const attribute of this.both) copyRow(attribute, from, this.oldCount + to);
  }

  /** A label comes from the row with the most weight. */
  blend(rows: Int32Array, weights: Float64Array, to: number): void {
    const first = weights[0] >= weights[1] ? 0 : 1;
    this.copy(rows[weights[first] >= weights[2] ? first : 2], to);
    for (const attribute of this.both) blendRows(attribute, rows, weights, this.oldCount + to);
  }

  attributes(): Attribute[] {
    return this.both.map((attribute) => ({
      ...attribute,
      values: attribute.values.slice(attribute.size * this.oldCount),
    }));
  }
}
