// The normals of faces of any shape, and the edges at which they turn.
import type { Adjacency } from './adjacency.js';
import type { Faces } from './faces.js';
import { FLAT } from './triangles.js';

export interface FaceNormals {
  /** Of unit length, or zero for a face with no area. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
}

export function dotRows(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** A face that is not flat has the normal and the area of its largest shadow. */
export function faceNormalsOf(points: Float64Array, faces: Faces): FaceNormals {
  const { starts, vertices, next } = faces;
  const areas = new Float64Array(starts.length - 1);
  const normals = new Float64Array(3 * areas.length);
  for (let face = 0; face < areas.length; face++) {
    const origin = 3 * vertices[starts[face]];
    let x = 0;
    let y = 0;
    let z = 0;
    let size = 0;
    for (let corner = starts[face] + 1; corner < starts[face + 1]; corner++) {
      const a = 3 * vertices[corner];
      const b = 3 * vertices[next[corner]];
      const ax = points[a] - points[origin];
      const ay = points[a + 1] - points[origin + 1];
      const az = points[a + 2] - points[origin + 2];
      const bx = points[b] - points[origin];
      const by = points[b + 1] - points[origin + 1];
      const bz = points[b + 2] - points[origin + 2];
      x += ay * bz - az * by;
      y += az * bx - ax * bz;
      z += ax * by - ay * bx;
      size += ax * ax + ay * ay + az * az;
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    if (!(length > FLAT * size)) continue;
    areas[face] = length / 2;
    normals[3 * face] = x / length;
    normals[3 * face + 1] = y / length;
    normals[3 * face + 2] = z / length;
  }
  return { normals, areas };
}

/** Rounding must not make a crease of a cube's edge at 90°, or of a flat one at 0°. */
const COSINE_SLACK = 1e-12;

/** Two unit vectors differ by more than `degrees` if their dot product is below this. */
export function leastCosine(degrees: number): number {
  return Math.cos((degrees * Math.PI) / 180) - COSINE_SLACK;
}

/**
 * 1 for each corner whose edge is between two faces that turn by more than `degrees`, whichever
 * way they are wound. A face with no area makes no crease.
 */
export function creasesOf(adjacency: Adjacency, faces: FaceNormals, degrees: number): Uint8Array {
  const { vertices, faceOf, twins } = adjacency;
  const { normals, areas } = faces;
  const least = leastCosine(degrees);
  const isCrease = new Uint8Array(twins.length);
  for (let corner = 0; corner < twins.length; corner++) {
    const twin = twins[corner];
    if (twin < corner || areas[faceOf[corner]] === 0 || areas[faceOf[twin]] === 0) continue;
    const sign = vertices[twin] === vertices[corner] ? -1 : 1;
    if (sign * dotRows(normals, faceOf[corner], normals, faceOf[twin]) >= least) continue;
    isCrease[corner] = 1;
    isCrease[twin] = 1;
  }
  return isCrease;
}
