// Which tetrahedra of a chunk later rounds may need: those near one that waits, and those near a
// border, since one may wait on its other side. The others rest.

/** A cavity reaches about two edges from its tetrahedron, and its walls need their neighbours. */
const RINGS = 3;

/** Flags the tetrahedra that have a flagged vertex. */
function flagTouching(corners: Uint32Array, isNear: Uint8Array, isActive: Uint8Array): void {
  for (let at = 0; at < corners.length; at += 4) {
    const a = isNear[corners[at]] | isNear[corners[at + 1]];
    isActive[at >> 2] = a | isNear[corners[at + 2]] | isNear[corners[at + 3]];
  }
}

/** Flags the vertices of the tetrahedra for which `isActive` is `value`. */
export function flagCorners(
  corners: Uint32Array,
  isActive: Uint8Array,
  value: number,
  flags: Uint8Array,
): void {
  for (let corner = 0; corner < corners.length; corner++) {
    if (isActive[corner >> 2] === value) flags[corners[corner]] = 1;
  }
}

/** @param isNear The vertices to stay near. It is overwritten. */
export function activeCells(corners: Uint32Array, isNear: Uint8Array): Uint8Array {
  const isActive = new Uint8Array(corners.length / 4);
  flagTouching(corners, isNear, isActive);
  for (let ring = 1; ring < RINGS; ring++) {
    flagCorners(corners, isActive, 1, isNear);
    flagTouching(corners, isNear, isActive);
  }
  return isActive;
}
