// One strict order on faces: by size, then by the ranks of their vertices. Both tetrahedra of a face
// agree on it, in any chunk, so a path that always takes the largest face cannot cycle.
import type { Measure } from './criteria.js';
import { faceCorner, type Tetrahedra } from './tetrahedra.js';

function sizeOf(positions: Float64Array, vertices: Uint32Array, measure: Measure, face: number) {
  const a = vertices[faceCorner(face, 0)];
  const b = vertices[faceCorner(face, 1)];
  return measure(positions, a, b, vertices[faceCorner(face, 2)]);
}

export function isLesserFace(
  { positions, vertices, ranks }: Tetrahedra,
  measure: Measure,
  first: number,
  second: number,
): boolean {
  const size = sizeOf(positions, vertices, measure, first);
  const other = sizeOf(positions, vertices, measure, second);
  if (size !== other) return size < other;
  for (let i = 0; i < 3; i++) {
    const a = vertices[faceCorner(first, i)];
    const b = vertices[faceCorner(second, i)];
    if (a !== b) return ranks[a] < ranks[b];
  }
  return false;
}

/** The largest face of each tetrahedron. */
export function largestFaces({ positions, vertices }: Tetrahedra, measure: Measure): Int32Array {
  const largest = new Int32Array(vertices.length / 4);
  for (let first = 0; first < vertices.length; first += 4) {
    let best = first;
    let most = -Infinity;
    // By their vertices, each face comes before the one tried before it, and so loses a tie.
    for (let face = first; face < first + 4; face++) {
      const size = sizeOf(positions, vertices, measure, face);
      best += +(size > most) * (face - best);
      most = Math.max(most, size);
    }
    largest[first >> 2] = best;
  }
  return largest;
}
