// Values that vary smoothly. Each row is guessed from its stencil, and its error is expected to be
// like those of its neighbours, in size and in direction: along the surface on a coarse mesh, along
// the scanner's ray on a fine one, along grey in a colour. So each row keeps a covariance, and each
// component corrects the guesses of the next ones.
//
// The covariances round, but only in + − × ÷, which every JavaScript engine must round alike.
import { keepSpecimen } from '@meshpipe/core/internal';
import type { Coder } from '../entropy/coder.js';
import { ONE, TWO, WEIGHT_UNIT } from '../stencils/shapes.js';
import { FIRST_NEIGHBOUR, ROW, SHAPE, STENCIL_WIDTH, Stencils } from '../stencils/stencils.js';
import { Guesser } from './guesses.js';
import type { Heads } from './heads.js';
import { PopularValues } from './popular.js';
import { ResidualModel } from './residuals.js';

/** xx, xy, xz, yy, yz, zz. */
const TERMS = 6;

// These were tuned on scans and CAD parts, and are part of the format.
const LEAST_VARIANCE = 2;
const ISOTROPY = 1 / 512;
/** What a row keeps of the covariances of three neighbours, and adds of its own error. */
const SHARE = 0.2;

class BlendedRows {
  private readonly table: Int32Array;
  private readonly size: number;
  private readonly guesser: Guesser;
  private readonly residuals: ResidualModel;
  private readonly covariances: Float32Array;

  constructor(coder: Coder, { table, rowCount }: Stencils, heads: Heads) {
    this.table = table;
    this.size = heads.size;
    this.guesser = new Guesser(table, heads);
    this.residuals = new ResidualModel(coder, heads);
    this.covariances = new Float32Array(TERMS * (rowCount + 1));
  }

  code(coder: Coder, at: number): void {
    const { table, size, residuals, covariances } = this;
    this.guesser.code(coder, at);
    const { guess } = this.guesser;
    const shape = table[at + SHAPE];
    const row = table[at + ROW];
    const a = TERMS * table[at + FIRST_NEIGHBOUR];
    const b = shape === ONE ? a : TERMS * table[at + FIRST_NEIGHBOUR + 1];
    const c = shape <= TWO ? a : TERMS * table[at + FIRST_NEIGHBOUR + 2];
    const xx = covariances[a] + covariances[b] + covariances[c];
    const xy = covariances[a + 1] + covariances[b + 1] + covariances[c + 1];
    const xz = covariances[a + 2] + covariances[b + 2] + covariances[c + 2];
    const yy = covariances[a + 3] + covariances[b + 3] + covariances[c + 3];
    const yz = covariances[a + 4] + covariances[b + 4] + covariances[c + 4];
    const zz = covariances[a + 5] + covariances[b + 5] + covariances[c + 5];

    // The factors L and D of the covariance, with some noise in all directions.
    const noise = LEAST_VARIANCE + ISOTROPY * (xx + yy + zz);
    const varianceX = xx + noise;
    const yByX = xy / varianceX;
    const zByX = xz / varianceX;
    const varianceY = yy + noise - yByX * xy;
    const zByY = (yz - zByX * xy) / varianceY;
    const varianceZ = zz + noise - zByX * xz - zByY * zByY * varianceY;

    const guessX = guess[0] / WEIGHT_UNIT;
    const guessY = guess[1] / WEIGHT_UNIT;
    const guessZ = guess[2] / WEIGHT_UNIT;
    const x = residuals.code(coder, 3 * row, 0, guessX, varianceX) - guessX;
    let surprise = (x * x) / varianceX;
    let y = 0;
    let z = 0;
    if (size > 1) {
      const variance = (varianceY * (2 + surprise)) / 3;
      y = residuals.code(coder, 3 * row, 1, guessY + yByX * x, variance) - guessY;
    }
    const newsY = y - yByX * x;
    surprise += (newsY * newsY) / varianceY;
    const shiftZ = zByX * x + zByY * newsY;
    if (size > 2) {
      const variance = (varianceZ * (2 + surprise)) / 4;
      z = residuals.code(coder, 3 * row, 2, guessZ + shiftZ, variance) - guessZ;
    }
    surprise += ((z - shiftZ) * (z - shiftZ)) / varianceZ;

    // An outlier counts for little more than a usual error.
    const weight = SHARE / (0.5 + surprise / size);
    const own = TERMS * row;
    covariances[own] = SHARE * xx + weight * x * x;
    covariances[own + 1] = SHARE * xy + weight * x * y;
    covariances[own + 2] = SHARE * xz + weight * x * z;
    covariances[own + 3] = SHARE * yy + weight * y * y;
    covariances[own + 4] = SHARE * yz + weight * y * z;
    covariances[own + 5] = SHARE * zz + weight * z * z;
  }
}

function codeAll(coder: Coder, rows: BlendedRows, end: number): void {
  for (let at = 0; at < end; at += STENCIL_WIDTH) rows.code(coder, at);
}

/** For heads three wide. The decoder fills them. */
export function codeBlended(coder: Coder, stencils: Stencils, heads: Heads): void {
  codeAll(coder, new BlendedRows(coder, stencils, heads), stencils.table.length);
  // With no columns, it codes nothing.
  const none = { values: new Float64Array(0), width: 3, size: 0 };
  const specimen = new BlendedRows(coder, new Stencils(0), none);
  keepSpecimen(() => [specimen, new PopularValues(none.values)], BlendedRows);
}
