// The elements of a mesh are what chunks divide and count: its cells, block after block, and then
// the vertices that no cell uses.
import {
  blockLength,
  countCells,
  fixedCorners,
  randomAt,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';

/** @param corners Of each cell, if there are no `offsets`. */
function writeCentres(
  positions: Positions,
  indices: Uint32Array,
  offsets: Uint32Array | undefined,
  corners: number,
  centres: Float64Array,
): void {
  for (let cell = 0, start = 0; start < indices.length; cell++) {
    const end = offsets ? offsets[cell + 1] : start + corners;
    const share = 1 / (end - start);
    let x = 0;
    let y = 0;
    let z = 0;
    for (; start < end; start++) {
      const at = 3 * indices[start];
      x += share * positions[at];
      y += share * positions[at + 1];
      z += share * positions[at + 2];
    }
    centres[3 * cell] = x;
    centres[3 * cell + 1] = y;
    centres[3 * cell + 2] = z;
  }
}

/** The place of each element. `unused` lists the vertices that no cell uses. */
export function elementCentres(mesh: Mesh, unused: Uint32Array): Float64Array {
  const centres = new Float64Array(3 * (countCells(mesh) + unused.length));
  let at = 0;
  for (const block of mesh.cells) {
    const { indices, offsets } = block;
    writeCentres(mesh.positions, indices, offsets, fixedCorners(block), centres.subarray(at));
    at += 3 * blockLength(block);
  }
  for (let i = 0; i < unused.length; i++) {
    for (let axis = 0; axis < 3; axis++) centres[at++] = mesh.positions[3 * unused[i] + axis];
  }
  return centres;
}

/** Sets all but the first `dimensions` coordinates to 0, in place, so that no cut follows them. */
export function flattenPoints(points: Float64Array, dimensions: number): Float64Array {
  for (let axis = dimensions; axis < 3; axis++) {
    for (let at = axis; at < points.length; at += 3) points[at] = 0;
  }
  return points;
}

/**
 * A quaternion for about 60° round the cube's diagonal, which takes every axis as far from all
 * axes as can be. It is a little off, so that its powers never come back.
 */
const STEP = [0.85, 0.36, 0.3, 0.24];

/** `turn` steps as a matrix, row by row. Plain arithmetic, so the same on any machine. */
function rotationOf(turn: number): number[] {
  const [a, b, c, d] = STEP;
  let [w, x, y, z] = [1, 0, 0, 0];
  for (let step = 0; step < turn; step++) {
    [w, x, y, z] = [
      a * w - b * x - c * y - d * z,
      a * x + b * w + c * z - d * y,
      a * y - b * z + c * w + d * x,
      a * z + b * y - c * x + d * w,
    ];
  }
  const s = 2 / (w * w + x * x + y * y + z * z);
  // prettier-ignore
  return [
    1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w),
    s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w),
    s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y),
  ];
}

/**
 * Rotates points in place into the frame of a turn; turn 0 leaves them alone. The walls of two
 * turns cross and never run together, so what one cut leaves on a border lies inside the next.
 */
export function turnPoints(points: Float64Array, turn: number): Float64Array {
  if (turn === 0) return points;
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = rotationOf(turn);
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    points[at] = xx * x + xy * y + xz * z;
    points[at + 1] = yx * x + yy * y + yz * z;
    points[at + 2] = zx * x + zy * y + zz * z;
  }
  return points;
}

/** Without a bias, the first wall of every turn would pass through a symmetric mesh's centre. */
export function biasOf(turn: number): number {
  return turn === 0 ? 0 : 2 * randomAt(turn, 4) - 1;
}
