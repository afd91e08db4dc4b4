import { MatrixBuilder, conjugateGradients, multiply } from '@meshpipe/solvers/internal';
import { expect, test } from 'vitest';

function solve(matrix, rightSide, mostIterations) {
  const steps = conjugateGradients(matrix, rightSide, { tolerance: 1e-12, mostIterations });
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

test('entries in one place add up', () => {
  const builder = new MatrixBuilder();
  builder.add(2, 0, 1);
  builder.add(0, 2, 2);
  builder.add(2, 2, 3);
  builder.add(2, 0, 4);
  const matrix = builder.build(3);
  const product = new Float64Array(3);
  multiply(matrix, Float64Array.of(1, 10, 100), product);
  expect([...product]).toEqual([200, 0, 305]);
  expect([...matrix.starts]).toEqual([0, 1, 1, 3]);
});

test('a loaded string hangs in a parabola, and an empty row gets 0', () => {
  const builder = new MatrixBuilder();
  for (let i = 0; i < 20; i++) {
    builder.add(i, i, 2);
    for (const j of [i - 1, i + 1]) if (j >= 0 && j < 20) builder.add(i, j, -1);
  }
  const [matrix, load] = [builder.build(21), new Float64Array(21).fill(2)];
  const { solution, hasConverged } = solve(matrix, load, 100);
  expect(hasConverged).toBe(true);
  solution.forEach((sag, i) => expect(sag).toBeCloseTo((i + 1) * (20 - i), 8));
  expect(solve(matrix, load, 2).hasConverged).toBe(false);
});
