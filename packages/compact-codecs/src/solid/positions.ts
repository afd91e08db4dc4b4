// A vertex of irregular tetrahedra is guessed in the frame of its cap: above the mean of the known
// neighbours, along the cap's normal. Only the guess is in that frame. The vertex keeps its place on
// the global grid, so chunks cannot crack.
import { NONE } from '@meshpipe/core/internal';
import { cornerOf } from '../cells/tetra/halffaces.js';
import type { Coder } from '../entropy/coder.js';
import type { Heads } from '../values/heads.js';
import { ResidualModel } from '../values/residuals.js';
import type { Solid } from './solid.js';

/** The more of a link is known, the nearer is its vertex to the mean. Each eighth learns apart. */
const SHARES = 8;
// Sums for the height and the variance, which are in units of the neighbours' spread.
const HEIGHTS = 0;
const VARIANCES = 1;
const WEIGHTS = 2;
const SUMS = 3;

/** Of at least 1, by Newton's method, since engines have been free to round Math.sqrt. */
function squareRoot(square: number): number {
  let root = 1;
  while (256 * root * root < square) root *= 16;
  while (root * root < square) root *= 2;
  for (let i = 0; i < 3; i++) root = (root + square / root) / 2;
  return root;
}

/** Sets the sum of the normals of a cap's faces, and returns how many there are. */
function sumNormals(solid: Solid, vertex: number, points: Float64Array, normal: Float64Array) {
  let count = 0;
  normal.fill(0);
  for (let face = solid.firstOfCap(vertex); face !== NONE; face = solid.nextOfCap(face)) {
    const a = 3 * solid.indices[cornerOf(face, 0)];
    const b = 3 * solid.indices[cornerOf(face, 1)];
    const c = 3 * solid.indices[cornerOf(face, 2)];
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      normal[k] +=
        (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]) -
        (points[b + j] - points[a + j]) * (points[c + i] - points[a + i]);
    }
    count++;
  }
  return count;
}

/** Codes the first `count` rows of positions. The decoder fills them. */
export function codeAboveCaps(coder: Coder, solid: Solid, heads: Heads, count: number): void {
  const { values } = heads;
  const { neighbours } = solid;
  const residuals = new ResidualModel(coder, heads);
  const sums = new Float64Array(SUMS * (SHARES + 1)).fill(0.25);
  const mean = new Float64Array(3);
  const normal = new Float64Array(3);
  for (let vertex = 0, spread = 1; vertex < count; vertex++) {
    // A vertex with no cap keeps the last mean and spread.
    const known = solid.gather(vertex, false);
    if (known > 0) spread = 1;
    for (let k = 0; k < 3 && known > 0; k++) {
      let sum = 0;
      for (let i = 0; i < known; i++) sum += values[3 * neighbours[i] + k];
      mean[k] = sum / known;
      for (let i = 0; i < known; i++) {
        const offset = values[3 * neighbours[i] + k] - mean[k];
        spread += (offset * offset) / known;
      }
    }
    const faces = sumNormals(solid, vertex, values, normal);
    const at = SUMS * Math.floor((SHARES * faces) / solid.valences[vertex]);
    const squared = 1 + normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
    const scale = spread / squareRoot(spread * squared);
    const height = sums[at + HEIGHTS] / sums[at + WEIGHTS];
    const variance = (spread * sums[at + VARIANCES]) / sums[at + WEIGHTS];

    let along = 0;
    let error = 0;
    for (let k = 0; k < 3; k++) {
      const guess = mean[k] + height * scale * normal[k];
      const value = residuals.code(coder, 3 * vertex, k, guess, variance);
      along += (value - mean[k]) * scale * normal[k];
      error += (value - guess) * (value - guess);
    }
    // An outlier counts for little.
    const weight = 1 / (spread + error);
    sums[at + HEIGHTS] += weight * along;
    sums[at + VARIANCES] += weight * error;
    sums[at + WEIGHTS] += weight * spread;
  }
}
