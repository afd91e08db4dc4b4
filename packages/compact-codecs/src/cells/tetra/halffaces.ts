// Halfface 4t + k is the face of tetrahedron t that lies opposite its corner k.

/** The corners of each face of a, b, c, x, all turning alike: bcx, cax, abx and bac. */
export const FACE_CORNERS = Uint8Array.of(1, 2, 3, 2, 0, 3, 0, 1, 3, 1, 0, 2);
/** The face through which a codec enters a tetrahedron. */
export const BASE = 3;

export function cornerOf(halfface: number, k: number): number {
  return (halfface & ~3) | FACE_CORNERS[3 * (halfface & 3) + k];
}

/** Swaps the first two corners of each tetrahedron that is flagged. */
export function turnOver(corners: Uint32Array, flips: Uint8Array): Uint32Array {
  for (let cell = 0; cell < flips.length; cell++) {
    if (flips[cell] === 0) continue;
    const first = corners[4 * cell];
    corners[4 * cell] = corners[4 * cell + 1];
    corners[4 * cell + 1] = first;
  }
  return corners;
}
