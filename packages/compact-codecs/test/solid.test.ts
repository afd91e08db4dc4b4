import { gridOver } from '@meshpipe/compact-codecs/internal';
import { boundsOf, createAttribute, createBlock } from '@meshpipe/core';
import { numberCells, numberRange } from '@meshpipe/core/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  pointsOf,
  rowsOf,
  seededRandom,
  shuffled,
  spellCells,
} from '../../../test/support/meshes.js';
import { tetraBox } from '../../../test/support/volumes.js';
import { contentUpToTurns, throughPiece } from './support.js';
import { alternatingGrid, randomDelaunay, spoiledBox } from './tetra-meshes.js';

const delaunay = randomDelaunay(2000);
const on16Bits = (mesh) => ({ grid: gridOver(boundsOf(mesh.positions), 16) });
const moved = (mesh, move) => ({
  ...mesh,
  positions: Float64Array.from(pointsOf(mesh).flatMap(move)),
});

function bitsPerVertex(mesh, part, options) {
  return throughPiece(mesh, options).parts[part] / (mesh.positions.length / 3);
}

describe('the positions of tetrahedra', () => {
  it('take under 40 bits for random points, and stay on the grid', () => {
    const { grid } = on16Bits(delaunay);
    const back = throughPiece(delaunay, { grid });
    expect(back.parts.positions / 2000).toBeLessThan(40);
    const errors = back.mesh.positions.map((x, at) => {
      return Math.abs(x - delaunay.positions[3 * back.sources[Math.floor(at / 3)] + (at % 3)]);
    });
    expect(Math.max(...errors)).toBeLessThanOrEqual(grid.step / 2);
  });

  it.each([
    ['five', alternatingGrid([12, 12, 12])],
    ['six', tetraBox([12, 12, 12])],
  ])('take few bits on a sheared grid of cubes cut in %s', (_, grid) => {
    const mesh = moved(grid, ([x, y, z]) => [x + 0.37 * y, y + 0.21 * z, z + 0.13 * x]);
    expect(bitsPerVertex(mesh, 'positions', on16Bits(mesh))).toBeLessThan(8);
  });
});

describe('a field over tetrahedra', () => {
  const whole = moved(delaunay, (point) => point.map((x) => Math.round(65535 * x)));
  const withField = (mesh, size, values) => ({
    ...mesh,
    vertexAttributes: [createAttribute('field', size, values)],
  });

  it('costs next to nothing if it is linear', () => {
    const values = pointsOf(whole).flatMap(([x, y, z]) => [3 * x - 2 * y + z + 7, x + y, -7 * z]);
    const mesh = withField(whole, 3, Float32Array.from(values));
    const back = throughPiece(mesh);
    expect(back.parts['.field'] / 2000).toBeLessThan(1);
    expect(back.mesh.vertexAttributes[0].values).toEqual(
      Float32Array.from(
        [...back.sources].flatMap((vertex) => values.slice(3 * vertex, 3 * vertex + 3)),
      ),
    );
  });

  it('is guessed from the rounded positions, when they are rounded', () => {
    const values = Float32Array.from(pointsOf(delaunay), ([x, y, z]) =>
      Math.round(9999 * (x * y + z)),
    );
    const back = throughPiece(withField(delaunay, 1, values), {
      grid: gridOver(boundsOf(delaunay.positions), 9),
    });
    expect(back.parts['.field'] / 2000).toBeLessThan(9);
    expect(back.mesh.vertexAttributes[0].values).toEqual(
      Float32Array.from(back.sources, (vertex) => values[vertex]),
    );
  });

  it.each([0, 1e-200, 1e200])('comes back when the mesh is stretched by %d', (factor) => {
    const box = tetraBox([3, 3, 3]);
    const values = Float64Array.from(pointsOf(box), ([x, y, z]) => x * x + y - z / 3);
    const mesh = withField(
      moved(box, ([x, y, z]) => [x, y, factor * z]),
      1,
      values,
    );
    expect(contentUpToTurns(throughPiece(mesh).mesh)).toEqual(contentUpToTurns(mesh));
  });
});

describe('triangles beside tetrahedra', () => {
  const withTriangles = (mesh, triangles) => ({
    ...mesh,
    cells: [createBlock('triangle', triangles.flat()), ...mesh.cells],
  });
  const facesOf = (mesh) =>
    rowsOf(mesh.cells[0].indices, 4).flatMap(([a, b, c, d]) => [
      [a, c, b],
      [a, b, d],
      [b, c, d],
      [c, a, d],
    ]);

  it('take under a bit each on the border and on an interface', () => {
    const box = tetraBox([12, 12, 12]);
    const points = pointsOf(box);
    const liesAt = (face, axis, at) => face.every((vertex) => points[vertex][axis] === at);
    const turnsLeft = ([a, b, c]) =>
      (points[b][0] - points[a][0]) * (points[c][1] - points[a][1]) >
      (points[b][1] - points[a][1]) * (points[c][0] - points[a][0]);
    const marked = facesOf(box).filter(
      (face) =>
        [0, 1, 2].some((axis) => liesAt(face, axis, 0) || liesAt(face, axis, 12)) ||
        (liesAt(face, 2, 5) && turnsLeft(face)),
    );
    const bits = (mesh) => throughPiece(mesh).parts.connectivity;
    expect(marked.length).toBe(7 * 288);
    expect(
      (bits(withTriangles(box, shuffled(marked, 1))) - bits(box)) / marked.length,
    ).toBeLessThan(1);
  });

  it('come back, whether they are faces, turned over, repeated or no faces', () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = seededRandom(seed);
        const box = spoiledBox(seed, 0.1);
        const triangles = facesOf(box)
          .filter(() => random() < 0.2)
          .map((face) =>
            shuffled(
              face.map((v) => (random() < 0.05 ? v >> 1 : v)),
              1e9 * random(),
            ),
          );
        const mesh = withTriangles(box, shuffled(triangles, seed));
        expect(contentUpToTurns(throughPiece(mesh).mesh)).toEqual(contentUpToTurns(mesh));
        const numbered = { ...numberCells(mesh), vertexNumbers: numberRange(0, 64) };
        expect(spellCells(throughPiece(numbered).mesh).sort()).toEqual(spellCells(numbered).sort());
      }),
      { numRuns: 20 },
    );
  });
});
