import { Probe, TreeProbe, buildTriangleTree } from '@meshpipe/geometry/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/meshes.js';

const dot = (a, b) => a.reduce((sum, x, axis) => sum + x * b[axis], 0);
const minus = (a, b) => a.map((x, axis) => x - b[axis]);

/** Of a convex function on [0, limit], by ternary search. */
function minimum(f, limit) {
  let [low, high] = [0, limit];
  for (let step = 0; step < 50; step++) {
    const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    if (f(a) < f(b)) high = b;
    else low = a;
  }
  return f(low);
}

test('the closest point on any triangle is found, far from the origin too', () => {
  const point = fc.tuple(...Array(3).fill(fc.integer({ min: -2, max: 2 })));
  const index = fc.nat(2);
  const corners = fc.oneof(fc.constant([0, 1, 2]), fc.tuple(index, index, index));
  fc.assert(
    fc.property(fc.tuple(point, point, point), corners, point, (points, triangle, query) => {
      const [a, b, c] = triangle.map((vertex) => minus(points[vertex], query));
      const squaredAt = (u, v) => {
        const p = a.map((x, axis) => x + u * (b[axis] - x) + v * (c[axis] - x));
        return dot(p, p);
      };
      const expected = minimum((u) => minimum((v) => squaredAt(u, v), 1 - u), 1);
      const far = (x) => x + 4e6;
      const probe = new Probe();
      probe.moveTo(...query.map(far));
      expect(probe.tryTriangle(Float64Array.from(points.flat(), far), ...triangle)).toBe(true);
      expect(probe.squaredDistance).toBeCloseTo(expected, 6);
      const offset = [probe.offsetX, probe.offsetY, probe.offsetZ];
      for (const corner of [a, b, c])
        expect(dot(minus(corner, offset), offset)).toBeGreaterThan(-1e-9);
    }),
    { numRuns: 200 },
  );
});

test('a tree agrees with trying every triangle, however the triangles are spread', () => {
  const spreads = [(x) => x, (x) => Math.floor(2 * x), (x) => 2 ** (-400 * x)];
  fc.assert(
    fc.property(fc.nat(1e6), fc.nat(400), fc.constantFrom(...spreads), (seed, count, spread) => {
      const random = seededRandom(seed);
      const positions = Float64Array.from({ length: 3 * count + 9 }, () => spread(random()));
      const corner = (_, i) => Math.floor(i / 3 + 3 * random());
      const triangles = Uint32Array.from({ length: 3 * count }, corner);
      const tree = buildTriangleTree(positions, triangles);
      const [probe, brute] = [new TreeProbe(), new Probe()];
      for (let query = 0, guess = -1; query < 20; query++) {
        const point = [0, 0, 0].map(() => 2 * random() - 0.5);
        probe.moveTo(...point);
        brute.moveTo(...point);
        guess = probe.search(tree, guess);
        for (let i = 0; i < triangles.length; i += 3) {
          brute.tryTriangle(positions, ...triangles.subarray(i, i + 3));
        }
        expect(probe.squaredDistance).toBeCloseTo(brute.squaredDistance, 12);
        expect(guess >= 0).toBe(count > 0);
      }
    }),
  );
});
