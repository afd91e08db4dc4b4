import { incircle, insphere, orient2d, orient3d } from '@meshpipe/geometry';
import fc from 'fast-check';
import { expect, test } from 'vitest';

function determinant(rows) {
  if (rows.length === 1) return rows[0][0];
  return rows[0].reduce((sum, entry, column) => {
    const minor = rows.slice(1).map((row) => row.filter((_, k) => k !== column));
    return sum + (column % 2 ? -entry : entry) * determinant(minor);
  }, 0n);
}

/** Shewchuk's determinants: each point less the last, lifted to the paraboloid for a ball. */
function exactSign(points, isLifted) {
  const exact = points.map((point) => point.map((x) => BigInt(x * 2 ** 60)));
  const rows = exact.slice(0, -1).map((point) => {
    const row = point.map((x, axis) => x - exact.at(-1)[axis]);
    return isLifted ? [...row, row.reduce((sum, x) => sum + x * x, 0n)] : row;
  });
  return Math.sign(Number(determinant(rows)));
}

// A tiny lattice with a few last bits disturbed: many exact ties, and many near ones.
const coordinate = fc
  .tuple(fc.integer({ min: 1, max: 2 }), fc.constantFrom(0, 0, 0, 0, 1, -1))
  .map(([whole, bits]) => whole + bits * 2 ** -51);

test.each([
  ['orient2d', orient2d, 2, 3, false],
  ['orient3d', orient3d, 3, 4, false],
  ['incircle', incircle, 2, 4, true],
  ['insphere', insphere, 3, 5, true],
])(
  '%s has the sign of the exact determinant, and never -0',
  (_, predicate, size, count, lifted) => {
    const point = fc.array(coordinate, { minLength: size, maxLength: size });
    const seen = new Set();
    fc.assert(
      fc.property(fc.array(point, { minLength: count, maxLength: count }), (points) => {
        const sign = exactSign(points, lifted);
        seen.add(sign);
        expect(Math.sign(predicate(...points.flat()))).toBe(sign);
      }),
      { numRuns: 600 },
    );
    expect(seen.size).toBe(3);
  },
);

test('the signs mean what the documentation says', () => {
  expect(orient2d(0, 0, 1, 0, 0, 1)).toBeGreaterThan(0);
  expect(incircle(0, 0, 1, 0, 0, 1, 0.5, 0.5)).toBeGreaterThan(0);
  const tetra = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, -1];
  expect(orient3d(...tetra)).toBeGreaterThan(0);
  expect(insphere(...tetra, 0.2, 0.2, -0.2)).toBeGreaterThan(0);
});
