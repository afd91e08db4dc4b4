import { NONE } from '@meshpipe/core/internal';

/**
 * Pairs the corners whose faces have the same vertices. Each entry of `opposites` starts as its own
 * index, and no tetrahedron repeats a vertex.
 * @returns A corner whose face three tetrahedra share, or NONE.
 */
export type Builder = (vertices: Int32Array, vertexCount: number, opposites: Int32Array) => number;

/** Makes two corners opposite, unless the first has a partner already. */
export function pair(opposites: Int32Array, first: number, second: number): boolean {
  if (opposites[first] !== first) return false;
  opposites[first] = second;
  opposites[second] = first;
  return true;
}

/** Three columns for each corner: the vertices of its face, ascending. One number could not hold them. */
export function sortedFaces(vertices: Int32Array): Int32Array {
  const faces = new Int32Array(3 * vertices.length);
  for (let corner = 0; corner < vertices.length; corner++) {
    const a = vertices[corner ^ 1];
    const b = vertices[corner ^ 2];
    const c = vertices[corner ^ 3];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    faces[3 * corner] = low;
    faces[3 * corner + 1] = a ^ b ^ c ^ low ^ high;
    faces[3 * corner + 2] = high;
  }
  return faces;
}

export function compareFaces(faces: Int32Array, a: number, b: number): number {
  return (
    faces[3 * a] - faces[3 * b] ||
    faces[3 * a + 1] - faces[3 * b + 1] ||
    faces[3 * a + 2] - faces[3 * b + 2]
  );
}

/** Pairs `corners`, among which equal faces stand together. Returns as a `Builder` does. */
export function pairRuns(faces: Int32Array, corners: Uint32Array, opposites: Int32Array): number {
  for (let i = 1; i < corners.length; i++) {
    if (compareFaces(faces, corners[i - 1], corners[i]) !== 0) continue;
    if (!pair(opposites, corners[i - 1], corners[i])) return corners[i];
  }
  return NONE;
}
