import { boundsOf, validateMesh } from '@meshpipe/core';
import { generateMesh } from '@meshpipe/shapes';
import { generate } from '@meshpipe/shapes/stream';
import { gatherMesh } from '@meshpipe/stream';
import { describe, expect, it } from 'vitest';
import { contentOf, pointsOf } from '../../../test/support/meshes.js';
import { checkStream, collect, tiny } from '../../../test/support/streams.js';
import { DENSITY } from '../dist/darts.js';

const clouds = ['uniform', 'poisson', 'grid'].flatMap((pattern) =>
  [false, true].map((planar) => ({ shape: 'points', pattern, planar })),
);

it.each([{ shape: 'square' }, { shape: 'cube' }, ...clouds])(
  'streams %j as the kernel makes it',
  async (recipe) => {
    for (const cells of [1, 2500]) {
      const chunks = await collect(generate({ ...recipe, cells, ...tiny, onWarning() {} }));
      checkStream(chunks, 256);
      const expected = generateMesh({ ...recipe, cells });
      validateMesh(expected);
      expect(contentOf(await gatherMesh(chunks))).toEqual(contentOf(expected));
      if (cells === 1) continue;
      const { min, max } = boundsOf(expected.positions);
      const height = recipe.planar || recipe.shape === 'square' ? 0 : 1;
      [0, 0, 0, 1, 1, height].forEach((side, i) =>
        expect([...min, ...max][i]).toBeCloseTo(side, 1),
      );
    }
  },
);

it('cuts the cube into equal right-handed tetrahedra that agree on their faces', () => {
  const mesh = generateMesh({ shape: 'cube', cells: 2058 });
  const points = pointsOf(mesh);
  const faces = new Set();
  for (let at = 0; at < mesh.cells[0].indices.length; at += 4) {
    const corners = [...mesh.cells[0].indices.slice(at, at + 4)];
    const [origin, ...rest] = corners.map((vertex) => points[vertex]);
    const [[a, b, c], [d, e, f], [g, h, i]] = rest.map((p) => p.map((x, k) => x - origin[k]));
    expect(343 * (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))).toBeCloseTo(
      1,
      4,
    );
    for (const left of corners) faces.add(`${corners.filter((v) => v !== left).sort()}`);
  }
  expect([points.length, faces.size]).toEqual([512, 4410]);
});

describe.each([2, 3])('Poisson-disk points in %d dimensions', (dimensions) => {
  const recipe = { shape: 'points', pattern: 'poisson', planar: dimensions === 2 };

  it('keep their distance, and come near the count', () => {
    const points = pointsOf(generateMesh({ ...recipe, cells: 10_000 })).sort((p, q) => p[0] - q[0]);
    let least = Infinity;
    points.forEach(([x, y, z], i) => {
      for (let j = i + 1; j < points.length && points[j][0] - x < least; j++) {
        least = Math.min(
          least,
          Math.sqrt((points[j][0] - x) ** 2 + (points[j][1] - y) ** 2 + (points[j][2] - z) ** 2),
        );
      }
    });
    expect(least / (DENSITY[dimensions] / 10_000) ** (1 / dimensions)).toBeCloseTo(1, 3);
    expect(Math.abs(points.length - 10_000)).toBeLessThan(100);
  });

  it('follow the seed', () => {
    const [a, b] = [1, 2].map((seed) => generateMesh({ ...recipe, cells: 50, seed }).positions);
    expect(a).not.toEqual(b);
  });
});

it('refuses options that the shape does not have', () => {
  expect(() => generateMesh({ shape: 'cube', planar: true })).toThrow('--planar is for points');
  expect(() => generateMesh({ shape: 'points', pattern: 'blue' })).toThrow(
    'uniform, poisson, grid',
  );
});
