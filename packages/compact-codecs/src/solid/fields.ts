// A field over tetrahedra is guessed by the linear function of the decoded positions that best fits
// its known neighbours. With just the four of one tetrahedron, that is the thesis's predictor.
import type { TypedArray } from '@meshpipe/core';
import type { Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';
import type { Heads } from '../values/heads.js';
import { ResidualModel } from '../values/residuals.js';
import type { Solid } from './solid.js';

/** Neighbours are as good as flat below this ratio of a determinant to its diagonal's product. */
const FLAT = 1e-9;

/** The weights of some neighbours in the value at a vertex. Where they are flat, those of a mean. */
class LinearFit {
  readonly weights: Float64Array;
  private readonly points: TypedArray;
  private readonly neighbours: Int32Array;
  /** The normal equations, for the terms x, y, z and 1 about the vertex. */
  private readonly matrix = new Float64Array(16);
  private readonly terms = new Float64Array(4).fill(1);
  private readonly solution = new Float64Array(4);

  constructor(points: TypedArray, neighbours: Int32Array) {
    this.points = points;
    this.neighbours = neighbours;
    this.weights = new Float64Array(neighbours.length);
  }

  fit(vertex: number, count: number): void {
    const { matrix, terms, weights, solution } = this;
    matrix.fill(0);
    for (let i = 0; i < count; i++) {
      const nearness = this.setTerms(vertex, i);
      for (let at = 0; at < 16; at++) matrix[at] += nearness * terms[at >> 2] * terms[at & 3];
    }
    const isSolved = count > 3 && this.solve();
    for (let i = 0; i < count; i++) {
      const nearness = this.setTerms(vertex, i);
      let weight = 0;
      for (let k = 0; k < 4; k++) weight += solution[k] * terms[k];
      weights[i] = isSolved ? nearness * weight : 1 / count;
    }
  }

  private setTerms(vertex: number, i: number): number {
    const { points, terms } = this;
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      terms[k] = points[3 * this.neighbours[i] + k] - points[3 * vertex + k];
      squared += terms[k] * terms[k];
    }
    return 1 / squared;
  }

  /** Finds the last column of the inverse, by elimination. False if there is hardly one. */
  private solve(): boolean {
    const { matrix, solution } = this;
    let ratio = 1 / (matrix[0] * matrix[5] * matrix[10] * matrix[15]);
    for (let k = 0; k < 4; k++) {
      ratio *= matrix[5 * k];
      for (let row = k + 1; row < 4; row++) {
        const factor = matrix[4 * k + row] / matrix[5 * k];
        for (let j = row; j < 4; j++) matrix[4 * row + j] -= factor * matrix[4 * k + j];
      }
    }
    for (let k = 3; k >= 0; k--) {
      let rest = k === 3 ? 1 : 0;
      for (let j = k + 1; j < 4; j++) rest -= matrix[4 * k + j] * solution[j];
      solution[k] = rest / matrix[5 * k];
    }
    return ratio > FLAT && ratio < 2;
  }
}

/** The least head of each component, and then the greatest. */
function codeRanges(coder: Coder, { values }: Heads): number[] {
  const ranges = [0, 0, 0, 0, 0, 0];
  for (let at = 0; !coder.isDecoder && at < values.length; at++) {
    ranges[at % 3] = Math.min(ranges[at % 3], values[at]);
    ranges[3 + (at % 3)] = Math.max(ranges[3 + (at % 3)], values[at]);
  }
  const model = new IntegerModel();
  return ranges.map((end) => model.signed(coder, end));
}

/** Codes the first `count` rows of a field. The decoder fills them. */
export function codeLinear(
  coder: Coder,
  solid: Solid,
  heads: Heads,
  count: number,
  points: TypedArray,
): void {
  const { values, size } = heads;
  const { neighbours } = solid;
  const ranges = codeRanges(coder, heads);
  const residuals = new ResidualModel(coder, heads);
  const linear = new LinearFit(points, neighbours);
  const errors = new Float32Array(3 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const known = solid.gather(vertex, true);
    linear.fit(vertex, known);
    for (let k = 0; k < size; k++) {
      let guess = 0;
      let error = 0;
      for (let i = 0; i < known; i++) {
        guess += linear.weights[i] * values[3 * neighbours[i] + k];
        error += errors[3 * neighbours[i] + k] / known;
      }
      guess = Math.min(Math.max(guess, ranges[k]), ranges[3 + k]);
      const value = residuals.code(coder, 3 * vertex, k, guess, error * error);
      errors[3 * vertex + k] = Math.abs(value - guess);
    }
  }
}
