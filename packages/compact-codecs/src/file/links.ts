// The keys and the closes of a chunk, in about three bits for each key.
//
// Every chunk lists its shared vertices by position, and keys are given out in that order. So the
// keys that a chunk takes from an earlier one rise in small steps, as its own new keys do. Each key
// is coded as the rising run that it continues, and its step.
import { Growable, gatherRows, type Positions } from '@meshpipe/core/internal';
import { sortOrder } from '@meshpipe/stream/internal/portable';
import { damaged, type Coder } from '../entropy/coder.js';
import { IntegerModel } from '../entropy/integer-model.js';

export interface Links {
  /** In the order of `byPosition`. */
  readonly keys: Float64Array;
  /** 1 for each of them that the chunk closes. */
  readonly isClosed: Uint8Array;
  /** The keys that it closes and does not hold, ascending. */
  readonly others: Float64Array;
}

const RUNS = 16;
const LONGEST_STEP = 256;
const USUAL_KEY_DIGITS = 12;

/** The order of some vertices by x, then y, then z. */
export function byPosition(positions: Positions, vertices: Uint32Array): Uint32Array {
  return sortOrder(new Float64Array(gatherRows(positions, 3, vertices)), 3, 3);
}

/** The run that `key` follows most closely, or else `RUNS`. */
function nearestRun(lastKeys: readonly number[], key: number): number {
  let best = RUNS;
  for (let run = 0, least = LONGEST_STEP; run < lastKeys.length; run++) {
    const step = key - lastKeys[run];
    if (step <= 0 || step >= least) continue;
    least = step;
    best = run;
  }
  return best;
}

function codeHeld(coder: Coder, { keys, isClosed }: Links): void {
  const choices = new IntegerModel(RUNS);
  const steps = new IntegerModel(RUNS + 1);
  const closings = new Int32Array(2 * RUNS);
  const lastKeys: number[] = [];
  const wasClosed = new Uint8Array(RUNS);
  for (let i = 0, run = 0, started = 0; i < keys.length; i++) {
    const choice = choices.natural(coder, nearestRun(lastKeys, keys[i]), run);
    if (choice === RUNS) {
      run = started++ % RUNS;
      keys[i] = steps.natural(coder, keys[i], RUNS, USUAL_KEY_DIGITS);
    } else {
      if (choice >= lastKeys.length) throw damaged('a key follows no other');
      run = choice;
      const next = lastKeys[run] + 1;
      keys[i] = next + steps.natural(coder, Math.max(0, keys[i] - next), run);
    }
    lastKeys[run] = keys[i];
    wasClosed[run] = isClosed[i] = coder.bit(closings, 2 * run + wasClosed[run], isClosed[i]);
  }
}

/** Each takes a whole bit at least, so the list is no longer than the data allows. */
function codeOthers(coder: Coder, others: Float64Array): Float64Array {
  const steps = new IntegerModel();
  const coded = new Growable(new Float64Array(16));
  for (let next = 0; coder.bits(Number(coded.length < others.length), 1) === 1; next++) {
    next += steps.natural(coder, coder.isDecoder ? 0 : others[coded.length] - next);
    coded.push(next);
  }
  return coded.view();
}

/** The decoder gives zeros, as many as the chunk has shared vertices, and no `others`. */
export function codeLinks(coder: Coder, links: Links): Links {
  codeHeld(coder, links);
  return { ...links, others: codeOthers(coder, links.others) };
}
