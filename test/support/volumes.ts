// Volume meshes, and a plain count of their faces.
import { createBlock, createMesh } from '@meshpipe/core';
import { rowsOf, seededRandom, shuffled } from './meshes.js';

/** The corners of a unit cube are numbered by their bits: x is 1, y is 2 and z is 4. */
export const SIX_TETRAHEDRA = [
  [0, 1, 3, 7],
  [0, 2, 6, 7],
  [0, 4, 5, 7],
  [0, 3, 2, 7],
  [0, 6, 4, 7],
  [0, 5, 1, 7],
];

/** The points of a lattice, and the eight corners of each of its cubes that `isKept`. */
export function lattice([nx, ny, nz], isKept = (x, y, z) => x + y + z >= 0) {
  const [points, cubes] = [[], []];
  const at = (x, y, z) => x + (nx + 1) * (y + (ny + 1) * z);
  for (let z = 0; z <= nz; z++) {
    for (let y = 0; y <= ny; y++) {
      for (let x = 0; x <= nx; x++) {
        points.push(x, y, z);
        if (x === nx || y === ny || z === nz || !isKept(x, y, z)) continue;
        cubes.push(
          [0, 1, 2, 3, 4, 5, 6, 7].map((i) => at(x + (i & 1), y + ((i >> 1) & 1), z + (i >> 2))),
        );
      }
    }
  }
  return { points, cubes };
}

export const tetraMesh = (points, cells) =>
  createMesh(points, [createBlock('tetra', cells.flat())]);

/** Six right-handed tetrahedra in each cube. */
export function tetraBox(sizes, isKept?) {
  const { points, cubes } = lattice(sizes, isKept);
  return tetraMesh(
    points,
    cubes.flatMap((cube) => SIX_TETRAHEDRA.map((cell) => cell.map((corner) => cube[corner]))),
  );
}

/** A random share of the tetrahedra, in any order and with their corners in any order. */
export function jumbled(mesh, seed, share = 1) {
  const random = seededRandom(seed);
  const cells = rowsOf(mesh.cells[0].indices, 4).filter(() => random() < share);
  return tetraMesh(
    mesh.positions,
    shuffled(cells, seed).map((cell) => shuffled(cell, Math.floor(random() * 2 ** 30))),
  );
}

/** Six times the signed volume. */
export function determinant(a, b, c, d) {
  const [u, v, w] = [b, c, d].map((point) => point.map((x, axis) => x - a[axis]));
  const across = (i, j) => v[i] * w[j] - v[j] * w[i];
  return u[0] * across(1, 2) + u[1] * across(2, 0) + u[2] * across(0, 1);
}

/** The volume inside faces, each a list of points. */
export function enclosedVolume(faces) {
  const fan = (face) =>
    face.slice(2).map((point, i) => determinant([0, 0, 0], face[0], face[i + 1], point));
  return faces.flatMap(fan).reduce((sum, cone) => sum + cone, 0) / 6;
}
