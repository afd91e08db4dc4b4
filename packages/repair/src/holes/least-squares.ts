/** A square matrix as a list of entries. */
export interface SparseMatrix {
  readonly size: number;
  readonly rows: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
}

/** The share of the first gradient at which the solver is content. */
const TOLERANCE = 1e-6;
/** Entries times steps. It bounds the time for a huge matrix, at the cost of its slowest modes. */
const MOST_WORK = 1e8;

function multiply({ rows, columns, values }: SparseMatrix, x: Float64Array, product: Float64Array) {
  product.fill(0);
  for (let i = 0; i < values.length; i++) product[rows[i]] += values[i] * x[columns[i]];
}

function squaredNorm(x: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return sum;
}

/** sum = x + factor * y, where `sum` may be either. */
function combine(x: Float64Array, factor: number, y: Float64Array, sum: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] = x[i] + factor * y[i];
}

/** Conjugate gradients on the normal equations. */
function descend(matrix: SparseMatrix, b: Float64Array): Float64Array {
  const transposed = { ...matrix, rows: matrix.columns, columns: matrix.rows };
  const [x, gradient, image] = [0, 1, 2].map(() => new Float64Array(matrix.size));
  const residual = b.slice();
  multiply(transposed, residual, gradient);
  const direction = gradient.slice();
  let slope = squaredNorm(gradient);
  const goal = TOLERANCE ** 2 * slope;
  const mostSteps = Math.min(4 * matrix.size, MOST_WORK / matrix.values.length);
  for (let step = 0; step < mostSteps && slope > goal; step++) {
    multiply(matrix, direction, image);
    const stride = slope / squaredNorm(image);
    combine(x, stride, direction, x);
    combine(residual, -stride, image, residual);
    multiply(transposed, residual, gradient);
    const slopeBefore = slope;
    slope = squaredNorm(gradient);
    combine(gradient, slope / slopeBefore, direction, direction);
  }
  return x;
}

/** The x for which |Ax - b| is least. Columns are scaled to one length, which saves steps. */
export function solveLeastSquares(matrix: SparseMatrix, b: Float64Array): Float64Array {
  const { size, columns, values } = matrix;
  const squares = new Float64Array(size);
  for (let i = 0; i < values.length; i++) squares[columns[i]] += values[i] ** 2;
  const scales = squares.map((square) => (square > 0 ? 1 / Math.sqrt(square) : 0));
  const scaled = values.map((value, i) => value * scales[columns[i]]);
  return descend({ ...matrix, values: scaled }, b).map((x, i) => x * scales[i]);
}
