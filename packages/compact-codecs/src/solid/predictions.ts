// Stencils suit grids and noisy fields, and the solid's own predictions suit the rest. The encoder
// tries both on the first rows.
import type { TypedArray } from '@meshpipe/core';
import type { Coder } from '../entropy/coder.js';
import { BLENDED, type Prediction } from '../values/rows.js';
import { codeLinear } from './fields.js';
import { codeAboveCaps } from './positions.js';
import type { Solid } from './solid.js';

/** The encoder's: how many bits some code would take. */
export type Trial = (code: (coder: Coder) => void) => number;

const TRIAL_ROWS = 1024;

/** For a field over these decoded `points`, or without them for the positions. */
export function predictionOver(solid: Solid, trial?: Trial, points?: TypedArray): Prediction {
  const { vertexCount } = solid;
  return {
    ...BLENDED,
    code(coder, stencils, heads) {
      const codeOwn = (to: Coder, count: number): void =>
        points
          ? codeLinear(to, solid, heads, count, points)
          : codeAboveCaps(to, solid, heads, count);
      const tried = Math.min(vertexCount, TRIAL_ROWS + (vertexCount >> 4));
      const isShorter =
        trial !== undefined &&
        trial((to) => codeOwn(to, tried)) <
          trial((to) => BLENDED.code(to, stencils.slice(0, tried), heads));
      const done = coder.bits(Number(isShorter), 1) * vertexCount;
      if (done > 0) codeOwn(coder, done);
      if (done < stencils.length) BLENDED.code(coder, stencils.slice(done, stencils.length), heads);
    },
  };
}
