// Labels and serial numbers, which cannot be blended: each is told from its nearest neighbour's.
import type { Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';
import { MOST_NEIGHBOURS, SHAPES } from '../stencils/shapes.js';
import { FIRST_NEIGHBOUR, ROW, SHAPE, STENCIL_WIDTH, type Stencils } from '../stencils/stencils.js';
import { checkedHead, type Heads } from './heads.js';

/** Heads stay this near to 0, so that their differences are exact. */
export const PICK_LIMIT = 2 ** 50;

/** Lists the different values of a stencil, and returns how many there are. */
function listChoices(table: Int32Array, at: number, values: Float64Array, choices: Float64Array) {
  const others = SHAPES[table[at + SHAPE]][0].length;
  let count = 0;
  for (let i = 0; i <= others; i++) {
    const value = values[table[at + FIRST_NEIGHBOUR + i]];
    let known = 0;
    while (known < count && choices[known] !== value) known++;
    if (known === count) choices[count++] = value;
  }
  return count;
}

function nearestOf(choices: Float64Array, count: number, value: number): number {
  let nearest = 0;
  for (let i = 1; i < count; i++) {
    if (Math.abs(choices[i] - value) < Math.abs(choices[nearest] - value)) nearest = i;
  }
  return nearest;
}

/** For heads of one column. The decoder fills them. */
export function codePicked(coder: Coder, { table }: Stencils, { values }: Heads): void {
  const choices = new Float64Array(MOST_NEIGHBOURS);
  const odds = new Int32Array(MOST_NEIGHBOURS * MOST_NEIGHBOURS);
  const differences = new IntegerModel(2 * MOST_NEIGHBOURS);
  for (let at = 0; at < table.length; at += STENCIL_WIDTH) {
    const row = table[at + ROW];
    const last = listChoices(table, at, values, choices) - 1;
    const nearest = coder.isDecoder ? 0 : nearestOf(choices, last + 1, values[row]);
    let pick = 0;
    while (pick < last && coder.bit(odds, last * MOST_NEIGHBOURS + pick, +(pick < nearest))) pick++;
    const context = last === 0 ? MOST_NEIGHBOURS : pick;
    const head = choices[pick] + differences.folded(coder, values[row] - choices[pick], context);
    values[row] = checkedHead(head, PICK_LIMIT);
  }
}
