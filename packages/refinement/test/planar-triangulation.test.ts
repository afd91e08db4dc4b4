import { createMesh, findBlock } from '@meshpipe/core';
import { PlanarTriangulation } from '@meshpipe/refinement';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SOUND, anyStar, measure, outlineOf, rectangle } from './refine-oracle.js';

const seeded = { numRuns: 10, seed: 1 };
const spell = (mesh) => Array.from({ length: mesh.triangleCount }, (_, t) => `${mesh.corners(t)}`);
const sidesOf = (corners) =>
  corners.map(([x, y], i) => Math.hypot(x - corners[(i + 1) % 3][0], y - corners[(i + 1) % 3][1]));

it('tells exactly which triangles an insertion replaced, and stays Delaunay', () =>
  fc.assert(
    fc.property(anyStar, fc.array(fc.nat(), { minLength: 20 }), (ring, picks) => {
      const triangulation = new PlanarTriangulation(outlineOf([ring]));
      const first = triangulation.toMesh();
      const { area } = measure(first);
      for (const pick of picks) {
        const before = spell(triangulation);
        const triangle = pick % before.length;
        const [a, b, c] = triangulation.corners(triangle);
        const { added, removed } =
          pick % 2
            ? triangulation.splitEdge(triangulation.lepp(triangle).terminalEdge)
            : triangulation.insert(triangle, (a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3);
        const changed = spell(triangulation).flatMap((now, t) => (now === before[t] ? [] : [t]));
        expect(new Set(added)).toEqual(new Set(changed));
        expect(new Set(removed)).toEqual(new Set(changed.filter((t) => t < before.length)));
      }
      const found = measure(triangulation.toMesh());
      expect(found).toMatchObject(SOUND);
      expect(found.area / area).toBeCloseTo(1, 12);
      expect(measure(first)).toMatchObject({ ...SOUND, area });
    }),
    seeded,
  ));

it('follows a Lepp along ever longer edges to its terminal edge', () =>
  fc.assert(
    fc.property(anyStar, (ring) => {
      const triangulation = new PlanarTriangulation(outlineOf([ring]));
      for (let start = 0; start < triangulation.triangleCount; start++) {
        const { triangles, terminalEdge } = triangulation.lepp(start);
        const longest = triangles.map((t) => Math.max(...sidesOf(triangulation.corners(t))));
        expect(triangles[0]).toBe(start);
        expect(longest).toEqual(longest.toSorted((a, b) => a - b));
        const length = sidesOf(triangulation.corners(Math.floor(terminalEdge / 3)))[
          terminalEdge % 3
        ];
        const holders = triangulation.isSegment(terminalEdge) ? 1 : 2;
        expect(longest.slice(-holders)).toEqual(Array(holders).fill(length));
      }
    }),
    seeded,
  ));

it('interpolates z, and takes a point on a free edge', () => {
  const triangulation = new PlanarTriangulation(createMesh([0, 0, 0, 2, 0, 2, 2, 2, 2, 0, 2, 0]));
  expect(triangulation.insert(0, 1, 1)).toMatchObject({ vertex: 4, removed: { length: 2 } });
  const mesh = triangulation.toMesh();
  expect([...mesh.positions.subarray(12)]).toEqual([1, 1, 1]);
  expect(findBlock(mesh, 'triangle').indices).toHaveLength(12);
});

it('changes nothing for a point outside, on a corner or on a segment, and refuses bad numbers', () => {
  const triangulation = new PlanarTriangulation(outlineOf([rectangle(2, 2)]));
  for (const [x, y] of [
    [5, 5],
    [0, 0],
    [1, 0],
    [NaN, 1],
  ]) {
    expect([triangulation.insert(0, x, y), triangulation.insert(1, x, y)]).toEqual([
      undefined,
      undefined,
    ]);
  }
  expect(triangulation.triangleCount).toBe(2);
  expect(() => triangulation.lepp(2)).toThrow('there is no triangle 2');
  expect(() => triangulation.splitEdge(-1)).toThrow('there is no edge -1');
  expect(() => triangulation.splitEdge(0, 1)).toThrow('between 0 and 1');
  expect(() => new PlanarTriangulation(createMesh())).toThrow('no area');
});
