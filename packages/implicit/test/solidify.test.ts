import { describe, expect, test } from 'vitest';
import { solidifyMesh } from '@meshpipe/implicit';
import { solidify } from '@meshpipe/implicit/stream';
import { contentOf, seededRandom, torus } from '../../../test/support/meshes.js';
import { box, facetsOf, miswound, soupOf } from '../../../test/support/solids.js';
import { throughStages, tiny } from '../../../test/support/streams.js';
import { boxField, expectSolid, volumeIn, worst } from './oracles.js';

const cube = box([-0.5, -0.5, -0.5]);
const cell = 0.07;

/** V - E + F and the volume, to a tenth. */
function shapeOf(facets, options) {
  const solid = solidifyMesh(soupOf(facets), { cell, ...options });
  return [expectSolid(solid), +volumeIn(solid).toFixed(1)];
}

describe.each(['rays', 'parity', 'octree', 'bsp'])('solidify by %s', (method) => {
  test('finds a cube among miswound and repeated faces', () => {
    const soup = soupOf([...miswound(cube, 0.5), ...cube.slice(0, 20)]);
    const solid = solidifyMesh(soup, { cell, method });
    expect(expectSolid(solid)).toBe(2);
    expect(worst(solid, boxField(0.5))).toBeLessThan(1e-3);
    expect(volumeIn(solid)).toBeCloseTo(1, method === 'octree' || method === 'bsp' ? 3 : 1);
  });

  test('seals a hole', () => {
    const isInHole = (facet) => facet.every(([x, y, z]) => z > 0.4 && Math.hypot(x, y) < 0.4);
    const open = cube.filter((facet) => !isInHole(facet));
    expect(open.length).toBeLessThan(cube.length);
    const [euler, volume] = shapeOf(open, { method, ...(method === 'octree' && { gap: 0.5 }) });
    expect(euler).toBe(2);
    expect(volume).toBeGreaterThanOrEqual(0.9);
  });

  test('closes random triangles', () => {
    const random = seededRandom(3);
    const corner = () => [random(), random(), random()];
    const facets = Array.from({ length: 30 }, () => [corner(), corner(), corner()]);
    expect(shapeOf([...cube, ...facets], { method })[1]).toBeGreaterThan(0.5);
  });

  test('streams what the kernel gives, over several blocks', async () => {
    const soup = soupOf(facetsOf(torus(14)).slice(3));
    const options = { cell: '2%', method };
    const solid = solidifyMesh(soup, options);
    expect(expectSolid(solid)).toBe(0);
    const streamed = await throughStages(soup, solidify({ ...tiny, ...options }));
    expect(contentOf(streamed)).toEqual(contentOf(solid));
  });
});

test.each([
  ['rays', 1],
  ['octree', 1],
  ['parity', 0.8],
  ['bsp', 0.8],
])('%s gives a hollow cube a volume of %d', (method, volume) => {
  expect(shapeOf([...cube, ...box([-0.3, -0.3, -0.3], 0.6)], { method })[1]).toBe(volume);
});

test('closing bridges a gap, and opening removes a crumb', () => {
  const twins = [...cube, ...box([0.65, -0.5, -0.5])];
  expect([shapeOf(twins)[0], shapeOf(twins, { close: 0.2 })[0]]).toEqual([4, 2]);
  const crumbed = [...cube, ...box([1, 0, 0], 0.2)];
  expect([shapeOf(crumbed)[0], shapeOf(crumbed, { open: 0.2 })[0]]).toEqual([4, 2]);
});

test.each([
  [{ cell: 1e-6 }, /would make about/],
  [{ cell, close: 2 }, /the limit is 12/],
  [{ gap: 1 }, /--gap is for/],
  [{ method: 'magic' }, /--method must be/],
])('refuses %o', (options, message) => {
  expect(() => solidifyMesh(soupOf(cube), options)).toThrow(message);
});
