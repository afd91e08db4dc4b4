// A normal is the weighted sum of the normals of some faces round a vertex.
import type { FaceNormals } from '../calculus/face-normals.js';
import type { Faces } from '../calculus/faces.js';

export const NORMAL_WEIGHTS = ['angle', 'area', 'uniform'] as const;

/** What a face weighs at a vertex. Only `angle` does not depend on how the faces are cut up. */
export type NormalWeights = (typeof NORMAL_WEIGHTS)[number];

/** The inner angle at each corner, up to 2π. */
function cornerAngles(points: Float64Array, faces: Faces, normals: Float64Array): Float64Array {
  const { vertices, next, faceOf } = faces;
  const angles = new Float64Array(vertices.length);
  for (let before = 0; before < angles.length; before++) {
    const corner = next[before];
    const own = 3 * vertices[corner];
    const a = 3 * vertices[next[corner]];
    const b = 3 * vertices[before];
    const ax = points[a] - points[own];
    const ay = points[a + 1] - points[own + 1];
    const az = points[a + 2] - points[own + 2];
    const bx = points[b] - points[own];
    const by = points[b + 1] - points[own + 1];
    const bz = points[b + 2] - points[own + 2];
    const x = ay * bz - az * by;
    const y = az * bx - ax * bz;
    const z = ax * by - ay * bx;
    const angle = Math.atan2(Math.sqrt(x * x + y * y + z * z), ax * bx + ay * by + az * bz);
    const face = 3 * faceOf[corner];
    const isReflex = x * normals[face] + y * normals[face + 1] + z * normals[face + 2] < 0;
    angles[corner] = isReflex ? 2 * Math.PI - angle : angle;
  }
  return angles;
}

function normalizeRows(vectors: Float64Array): Float64Array {
  for (let at = 0; at < vectors.length; at += 3) {
    const length = Math.sqrt(vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2);
    if (length > 0) for (let k = 0; k < 3; k++) vectors[at + k] /= length;
  }
  return vectors;
}

export class NormalSums {
  private readonly faces: Faces;
  private readonly normals: Float64Array;
  private readonly weights: Float64Array;

  constructor(points: Float64Array, faces: Faces, of: FaceNormals, weights: NormalWeights) {
    this.faces = faces;
    this.normals = of.normals;
    this.weights =
      weights === 'angle'
        ? cornerAngles(points, faces, of.normals)
        : new Float64Array(faces.faceOf).map((face) => (weights === 'area' ? of.areas[face] : 1));
  }

  atVertices(): Float64Array {
    return this.overGroups(this.faces.vertices, this.faces.vertexCount);
  }

  /** A unit normal for each group of corners, or zero where they have no area or cancel. */
  overGroups(groupOf: Uint32Array, groupCount = groupOf.length): Float64Array {
    const { normals, weights } = this;
    const { faceOf } = this.faces;
    const sums = new Float64Array(3 * groupCount);
    for (let corner = 0; corner < groupOf.length; corner++) {
      const from = 3 * faceOf[corner];
      const to = 3 * groupOf[corner];
      for (let k = 0; k < 3; k++) sums[to + k] += weights[corner] * normals[from + k];
    }
    return normalizeRows(sums);
  }
}
