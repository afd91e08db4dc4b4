// Which tetrahedra of a chunk later rounds may need: those near one that waits, and those near a
// border, since one may wait on its other side. The others rest.

/** A cavity reaches about two edges from its tetrahedron, and its walls need their neighbours. */
const RINGS = 3;

/** 1 for each tetrahedron that has a flagged vertex. */
function touching(corners: Uint32Array, isNear: Uint8Array): Uint8Array {
  const touches = new Uint8Array(corners.length / 4);
  for (let at = 0; at < corners.length; at += 4) {
    const a = isNear[corners[at]] | isNear[corners[at + 1]];
    touches[at >> 2] = a | isNear[corners[at + 2]] | isNear[corners[at + 3]];
  }
  return touches;
}

/** Flags the vertices of the tetrahedra whose state is `value`. */
export function flagCorners(
  corners: Uint32Array,
  states: Uint8Array,
  value: number,
  flags: Uint8Array,
): void {
  for (let corner = 0; corner < corners.length; corner++) {
    if (states[corner >> 2] === value) flags[corners[corner]] = 1;
  }
}

/** Spreads the flags of vertices along one edge. */
export function flagNeighbours(corners: Uint32Array, isNear: Uint8Array): void {
  flagCorners(corners, touching(corners, isNear), 1, isNear);
}

/** @param isNear The vertices to stay near. It is overwritten. */
export function activeCells(corners: Uint32Array, isNear: Uint8Array): Uint8Array {
  for (let ring = 1; ring < RINGS; ring++) flagNeighbours(corners, isNear);
  return touching(corners, isNear);
}
