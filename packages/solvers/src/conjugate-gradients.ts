import { diagonalEntries, multiply, type SparseMatrix } from './sparse-matrix.js';

export interface IterationLimits {
  /** Of the residual, as a share of the right side. Both are weighted by the diagonal's inverse. */
  readonly tolerance: number;
  readonly mostIterations: number;
}

export interface IteratedSolution {
  readonly solution: Float64Array;
  readonly hasConverged: boolean;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function addScaled(sum: Float64Array, a: Float64Array, scale: number, b: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] = a[i] + scale * b[i];
}

function multiplyEach(product: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < product.length; i++) product[i] = a[i] * b[i];
}

/**
 * Conjugate gradients with a Jacobi preconditioner, for a symmetric positive definite matrix.
 * An empty row gets 0. It yields after each iteration, so that its caller may pause or give up.
 */
export function* conjugateGradients(
  matrix: SparseMatrix,
  rightSide: Float64Array,
  { tolerance, mostIterations }: IterationLimits,
): Generator<undefined, IteratedSolution> {
  const weights = diagonalEntries(matrix).map((entry) => (entry > 0 ? 1 / entry : 0));
  const solution = new Float64Array(rightSide.length);
  const residual = rightSide.slice();
  const direction = new Float64Array(rightSide.length);
  const scratch = new Float64Array(rightSide.length);
  multiplyEach(direction, weights, residual);
  let error = dot(residual, direction);
  const goal = tolerance ** 2 * error;
  for (let iteration = 0; iteration < mostIterations && error > goal; iteration++) {
    multiply(matrix, direction, scratch);
    const curvature = dot(direction, scratch);
    if (!(curvature > 0)) break;
    addScaled(solution, solution, error / curvature, direction);
    addScaled(residual, residual, -error / curvature, scratch);
    multiplyEach(scratch, weights, residual);
    const nextError = dot(residual, scratch);
    addScaled(direction, scratch, nextError / error, direction);
    error = nextError;
    yield;
  }
  return { solution, hasConverged: error <= goal };
}
