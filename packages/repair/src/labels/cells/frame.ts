import type { Simplices } from './simplices.js';

// prettier-ignore
function cross(from: Float64Array, a: number, b: number, to: Float64Array, at: number): void {
  const ax = from[3 * a], ay = from[3 * a + 1], az = from[3 * a + 2];
  const bx = from[3 * b], by = from[3 * b + 1], bz = from[3 * b + 2];
  to[3 * at] = ay * bz - az * by;
  to[3 * at + 1] = az * bx - ax * bz;
  to[3 * at + 2] = ax * by - ay * bx;
}

/** The dot product of vector `i` of `a` and vector `j` of `b`. */
export function dot(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

export function distanceBetween(xyz: Float64Array, a: number, b: number): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += (xyz[3 * a + axis] - xyz[3 * b + axis]) ** 2;
  return Math.sqrt(squared);
}

/**
 * The shape of one cell after another, from the normals of its facets. A triangle takes its unit
 * normal as a third edge, so the same formulas serve both dimensions, and triangles in space.
 */
export class Frame {
  /** The area or the volume. */
  measure = 0;
  private determinant = 0;
  private size = 0;
  private readonly origin = new Float64Array(3);
  /** Vector k runs from corner 0 to corner k. */
  private readonly edges = new Float64Array(12);
  /** Over the determinant, vector k is the gradient of the barycentric weight of corner k. */
  private readonly normals = new Float64Array(12);

  load({ xyz, corners, size }: Pick<Simplices, 'xyz' | 'corners' | 'size'>, cell: number): this {
    const { origin, edges, normals } = this;
    this.size = size;
    for (let axis = 0; axis < 3; axis++) {
      origin[axis] = xyz[3 * corners[size * cell] + axis];
      for (let k = 1; k < size; k++) {
        edges[3 * k + axis] = xyz[3 * corners[size * cell + k] + axis] - origin[axis];
      }
    }
    cross(edges, 1, 2, normals, 3);
    if (size === 3) {
      const length = Math.sqrt(dot(normals, 3, normals, 3)) || 1;
      for (let at = 9; at < 12; at++) edges[at] = normals[at] / length;
    }
    cross(edges, 2, 3, normals, 1);
    cross(edges, 3, 1, normals, 2);
    for (let axis = 0; axis < 3; axis++) {
      normals[axis] = -normals[3 + axis] - normals[6 + axis] - (size === 3 ? 0 : normals[9 + axis]);
    }
    this.determinant = dot(edges, 3, normals, 3);
    this.measure = Math.abs(this.determinant) / (size === 3 ? 2 : 6);
    return this;
  }

  /** The length or the area of the facet opposite corner k. */
  facetMeasure(k: number): number {
    return Math.sqrt(dot(this.normals, k, this.normals, k)) / (this.size - 2);
  }

  /** The inner angle between the facets opposite two corners. */
  angle(j: number, k: number): number {
    const { normals } = this;
    const lengths = Math.sqrt(dot(normals, j, normals, j) * dot(normals, k, normals, k)) || 1;
    return Math.acos(Math.max(-1, Math.min(1, -dot(normals, j, normals, k) / lengths)));
  }

  /** The barycentric weight of corner k at a vertex of `xyz`. */
  weight(k: number, xyz: Float64Array, vertex: number): number {
    let along = 0;
    for (let axis = 0; axis < 3; axis++) {
      along += this.normals[3 * k + axis] * (xyz[3 * vertex + axis] - this.origin[axis]);
    }
    return along / this.determinant + (k === 0 ? 1 : 0);
  }

  /** The centre of the circumball, measured from a vertex of `xyz`, and the squared radius. */
  ball(xyz: Float64Array, vertex: number): Float64Array {
    const { edges, normals } = this;
    const ball = new Float64Array(4);
    for (let k = 1; k < this.size; k++) {
      const scale = dot(edges, k, edges, k) / (2 * this.determinant);
      for (let axis = 0; axis < 3; axis++) ball[axis] += scale * normals[3 * k + axis];
    }
    ball[3] = dot(ball, 0, ball, 0);
    for (let axis = 0; axis < 3; axis++) ball[axis] += this.origin[axis] - xyz[3 * vertex + axis];
    return ball;
  }
}
