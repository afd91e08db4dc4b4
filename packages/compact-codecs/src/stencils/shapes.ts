// A shape says how the neighbours of a stencil lie, and so which weighted sums of them are likely
// guesses. The encoder names the best for each row. Scans lie on lattices whose quadrilaterals are
// cut either way, so one parallelogram is often nearly exact where any blend of them is far off.

/** Weights are integers, in these parts of 1. */
export const WEIGHT_UNIT = 60;
export const MOST_NEIGHBOURS = 6;
export const MOST_GUESSES = 9;

/** For each guess, the weights of the neighbours after the first, which takes what is left of 1. */
type Shape = readonly (readonly number[])[];

const meanOrFirst = (count: number): Shape =>
  [WEIGHT_UNIT / count, 0].map((weight) => new Array<number>(count - 1).fill(weight));

/** Shape `n - 1` is any `n` neighbours. */
export const ONE = 0;
export const TWO = 1;
/** An edge a, b and the vertex o beyond it. */
export const PARALLELOGRAM = MOST_NEIGHBOURS;
/** A face a, b, c and the vertex o behind it. The guesses are those of cubes cut in five or six. */
export const TETRAHEDRON = PARALLELOGRAM + 1;
/**
 * Two edges that meet in s, and the vertices beyond them: s, a, b, o, p.
 *
 *         row
 *       ╱  │  ╲
 *     a ── s ── b
 *      ╲  ╱ ╲  ╱
 *       o     p
 */
export const TWO_PARALLELOGRAMS = TETRAHEDRON + 1;

// prettier-ignore
export const SHAPES: readonly Shape[] = [
  [[]],
  [[0], [-60], [30], [60]],
  meanOrFirst(3), meanOrFirst(4), meanOrFirst(5), meanOrFirst(6),
  [[60, -60], [30, -30], [0, -60], [120, -60], [30, 0]],
  [[20, 20, 0], [30, 30, -30], [60, 60, -120], [60, 0, -60], [60, 60, -60], [0, 60, -60],
    [0, 0, -60], [120, 0, -60], [0, 120, -60]],
  [[60, 60, 0, 0], [30, 30, -30, -30], [60, 0, -60, 0], [0, 60, 0, -60], [30, 30, -10, -10], [20, 20, 0, 0]],
];
