import type { Attribute, TypedArray } from '@meshpipe/core';
import type { Coder } from '../entropy/coder.js';
import type { Stencils } from '../stencils/stencils.js';
import type { ValueCoder } from './analyst.js';
import { codeBlended } from './blended.js';
import { BLEND_LIMIT, type Heads } from './heads.js';
import { ANY_LATTICE, codeLattice, type Column } from './lattice.js';
import { PICK_LIMIT, codePicked } from './picked.js';
import { codeRests, setFromHeads } from './rests.js';

/** A way to predict heads. */
export interface Prediction {
  /** How many components it takes together. */
  readonly width: number;
  /** Heads must be this near to 0. */
  readonly limit: number;
  readonly code: (coder: Coder, stencils: Stencils, heads: Heads) => void;
}

export const BLENDED: Prediction = { width: 3, limit: BLEND_LIMIT, code: codeBlended };
export const PICKED: Prediction = { width: 1, limit: PICK_LIMIT, code: codePicked };

export const predictionFor = ({ blend }: Attribute): Prediction =>
  blend === 'inherit' ? PICKED : BLENDED;

function codeColumns(
  coder: ValueCoder,
  stencils: Stencils,
  columns: Column[],
  prediction: Prediction,
) {
  const { width } = prediction;
  const heads = {
    values: new Float64Array((stencils.rowCount + 1) * width),
    width,
    size: columns.length,
  };
  const lattices = columns.map((column, k) =>
    codeLattice(coder, coder.analyst?.fit(column, prediction.limit, heads, k) ?? ANY_LATTICE),
  );
  prediction.code(coder, stencils, heads);
  lattices.forEach((lattice, k) => {
    if (!lattice.isExact) codeRests(coder, columns[k], lattice, heads, k);
    else if (coder.isDecoder) setFromHeads(columns[k], lattice, heads, k);
  });
}

/** Every bit of an array that has one row for each stencil. The decoder fills it. */
export function codeRows(
  coder: Coder,
  stencils: Stencils,
  values: TypedArray,
  prediction: Prediction,
): void {
  if (stencils.rowCount === 0) return;
  const size = values.length / stencils.rowCount;
  for (let first = 0; first < size; first += prediction.width) {
    const length = Math.min(prediction.width, size - first);
    const columns = Array.from({ length }, (_, k) => ({ values, size, component: first + k }));
    codeColumns(coder, stencils, columns, prediction);
  }
}
