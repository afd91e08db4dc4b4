import {
  QUADRIC_SIZE,
  QuadricMinimum,
  QuadricSolver,
  addPlane,
  evaluateQuadric,
  sumQuadrics,
} from '@meshpipe/geometry/internal';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const coordinate = fc.integer({ min: -50, max: 50 }).map((x) => x / 10);
const point = fc.tuple(coordinate, coordinate, coordinate);
const planes = fc.array(fc.tuple(coordinate, coordinate, coordinate, coordinate), { maxLength: 6 });
const squaredGaps = (all, p) =>
  all.reduce((sum, [x, y, z, offset]) => sum + (x * p[0] + y * p[1] + z * p[2] + offset) ** 2, 0);

function quadricsOf(...lists) {
  const quadrics = new Float64Array(QUADRIC_SIZE * lists.length);
  lists.forEach((list, i) => {
    for (const plane of list) addPlane(quadrics, QUADRIC_SIZE * i, Float64Array.from(plane), 1);
  });
  return quadrics;
}

function minimum(list, start) {
  const place = Float64Array.from(start);
  new QuadricSolver().minimize(quadricsOf(list), 0, place);
  return [...place].map((x) => Math.round(x * 1000) / 1000 + 0);
}

it('sums squared distances, across a change of origin', () =>
  fc.assert(
    fc.property(planes, planes, point, point, (first, second, offset, p) => {
      const sum = new Float64Array(QUADRIC_SIZE);
      sumQuadrics(quadricsOf(first, second), 0, QUADRIC_SIZE, Float64Array.from(offset), sum);
      const fromSecond = p.map((x, k) => x + offset[k]);
      const expected = squaredGaps(first, p) + squaredGaps(second, fromSecond);
      expect(evaluateQuadric(sum, 0, ...p)).toBeCloseTo(expected, 6);
    }),
  ));

it('goes to the nearest point of a corner, an edge or a face, and stays put with no plane', () => {
  const walls = [
    [1, 0, 0, -1],
    [0, 1, 0, -2],
    [0, 0, 1, -3],
  ];
  expect([3, 2, 1, 0].map((count) => minimum(walls.slice(0, count), [7, 8, 9]))).toEqual([
    [1, 2, 3],
    [1, 2, 9],
    [1, 8, 9],
    [7, 8, 9],
  ]);
});

it('tells the true values of a sum at its minimum and at both origins', () =>
  fc.assert(
    fc.property(planes, planes, point, (first, second, offset) => {
      const found = new QuadricMinimum();
      found.find(quadricsOf(first, second), 0, QUADRIC_SIZE, Float64Array.from(offset));
      const at = (p) =>
        squaredGaps(first, p) +
        squaredGaps(
          second,
          p.map((x, k) => x + offset[k]),
        );
      expect(found.value).toBeCloseTo(at([found.x, found.y, found.z]), 5);
      expect(found.valueAtFirst).toBeCloseTo(at([0, 0, 0]), 6);
      expect(found.valueAtSecond).toBeCloseTo(at(offset.map((x) => -x)), 6);
      expect(found.value).toBeLessThanOrEqual(at(offset.map((x) => -x / 2)) + 1e-6);
    }),
  ));
