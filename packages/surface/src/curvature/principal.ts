// From the sums over a region to the curvatures at its centre.
import { SUM } from './integrals.js';

/** Convex is positive. Everything is zero at a vertex where it cannot be measured. */
export interface Curvatures {
  readonly mean: Float64Array;
  readonly gaussian: Float64Array;
  /** The principal values, `mean ± √(mean² − gaussian)`. */
  readonly max: Float64Array;
  readonly min: Float64Array;
  /** Unit vectors. With the normal, they make a right-handed frame. */
  readonly maxDirections: Float64Array;
  readonly minDirections: Float64Array;
  /** The shape operator in space: xx, yy, zz, xy, yz, xz. */
  readonly tensors: Float64Array;
}

/** aᵀ T b, for the tensor in a row of sums. */
function contract(row: Float64Array, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < 3; k++) {
    const l = (k + 1) % 3;
    sum += row[SUM.tensor + k] * a[k] * b[k];
    sum += row[SUM.tensor + 3 + k] * (a[k] * b[l] + a[l] * b[k]);
  }
  return sum;
}

export class CurvatureTable {
  readonly values: Curvatures;
  private readonly normals: Float64Array;
  /** Two tangents at right angles. */
  private readonly u = new Float64Array(3);
  private readonly v = new Float64Array(3);

  constructor(normals: Float64Array) {
    const column = (size: number) => new Float64Array((size * normals.length) / 3);
    this.normals = normals;
    this.values = {
      mean: column(1),
      gaussian: column(1),
      max: column(1),
      min: column(1),
      maxDirections: column(3),
      minDirections: column(3),
      tensors: column(6),
    };
  }

  set(vertex: number, row: Float64Array): void {
    const { values } = this;
    if (row[SUM.area] === 0) return;
    const mean = row[SUM.mean] / row[SUM.area];
    const gaussian = row[SUM.gaussian] / row[SUM.area];
    // The two are estimated apart, so on a sphere the root would be of a negative number.
    const spread = Math.sqrt(Math.max(mean * mean - gaussian, 0));
    values.mean[vertex] = mean;
    values.gaussian[vertex] = gaussian;
    values.max[vertex] = mean + spread;
    values.min[vertex] = mean - spread;
    if (this.chooseTangents(vertex)) this.setDirections(vertex, row);
  }

  /** The frame of Duff and others (2017), which divides by nothing small. False with no normal. */
  private chooseTangents(vertex: number): boolean {
    const { normals, u, v } = this;
    const x = normals[3 * vertex];
    const y = normals[3 * vertex + 1];
    const z = normals[3 * vertex + 2];
    const sign = z < 0 ? -1 : 1;
    const scale = -1 / (sign + z);
    u[0] = 1 + sign * x * x * scale;
    u[1] = sign * x * y * scale;
    u[2] = -sign * x;
    v[0] = x * y * scale;
    v[1] = sign + y * y * scale;
    v[2] = -y;
    return x !== 0 || y !== 0 || z !== 0;
  }

  /** In the tangent plane, since in space a cylinder has two directions with no curvature. */
  private setDirections(vertex: number, row: Float64Array): void {
    const { u, v } = this;
    const { maxDirections, minDirections, tensors } = this.values;
    // An edge bends the surface across itself, so the shape operator is the sum turned by 90°.
    const uu = contract(row, v, v) / row[SUM.area];
    const vv = contract(row, u, u) / row[SUM.area];
    const uv = -contract(row, u, v) / row[SUM.area];
    const angle = Math.atan2(2 * uv, uu - vv) / 2;
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    for (let k = 0; k < 3; k++) {
      const l = (k + 1) % 3;
      maxDirections[3 * vertex + k] = cosine * u[k] + sine * v[k];
      minDirections[3 * vertex + k] = cosine * v[k] - sine * u[k];
      tensors[6 * vertex + k] = uu * u[k] * u[k] + vv * v[k] * v[k] + 2 * uv * u[k] * v[k];
      tensors[6 * vertex + 3 + k] =
        uu * u[k] * u[l] + vv * v[k] * v[l] + uv * (u[k] * v[l] + v[k] * u[l]);
    }
  }
}
