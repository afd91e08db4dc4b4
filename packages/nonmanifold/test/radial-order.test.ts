import { RadialOrder } from '@meshpipe/nonmanifold/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const radial = new RadialOrder();

/** The ranks of `wings` in order about the edge between the first two points. */
function sortedRanks(ends, wings) {
  radial.begin(Float64Array.from([...ends, ...wings.map(({ apex }) => apex)].flat()), 0, 1);
  wings.forEach(({ rank }, wing) => radial.add(wing + 2, rank));
  return [...radial.sort().subarray(0, wings.length)].map((wing) => wings[wing].rank);
}

const small = fc.integer({ min: -3, max: 3 });

test('wings follow the right-hand rule, then their ranks, on any edge and in any order', () => {
  const apexes = fc.array(fc.tuple(small, small, small), { minLength: 1, maxLength: 20 });
  const property = fc.property(apexes, small, small, fc.nat(2), (points, a, b, turn) => {
    // A shear and a turn of the axes keep the order about the z axis.
    const place = ([x, y, z]) => {
      const sheared = [x + a * z, y + b * z, z + x + a * z];
      return sheared.map((_, axis) => sheared[(axis + turn) % 3]);
    };
    const [x0, y0] = points.find(([x, y]) => x || y) ?? [1, 0];
    const angleOf = ([x, y]) => {
      const angle = x || y ? Math.atan2(x0 * y - y0 * x + 0, x0 * x + y0 * y) : 0;
      return Math.round(1e9 * (angle < 0 ? angle + 2 * Math.PI : angle));
    };
    const angles = points.map(angleOf);
    const expected = [...points.keys()].sort((i, j) => angles[i] - angles[j] || i - j);
    const wings = points.map((point, rank) => ({ apex: place(point), rank }));
    const ends = [place([0, 0, 0]), place([0, 0, 1])];
    expect(sortedRanks(ends, wings)).toEqual(expected);
    expect(sortedRanks(ends, wings.reverse())).toEqual(expected);
    expect(radial.ties).toBe(points.length - new Set(angles).size);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('wings one rounding step apart are told apart', () => {
  const apexes = [
    [1, 0, 0],
    [1, 1 + 2 ** -52, 7],
    [1, 1, -3],
  ];
  const wings = apexes.map((apex, rank) => ({ apex, rank }));
  expect(sortedRanks([0, 0, 0, 0, 0, 1], wings)).toEqual([0, 2, 1]);
  expect(radial.ties).toBe(0);
});
