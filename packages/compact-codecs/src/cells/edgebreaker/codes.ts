// The codes of a CLERS string, for both directions. The decoder gives zeros, and gets them filled.
import { LARGEST_WEIGHT, damaged, type Coder } from '../../entropy/coder.js';
import { codeIndex } from '../../entropy/indices.js';
import { IntegerModel } from '../../entropy/integer-model.js';
import * as automata from './automata.js';
import { E, LETTERS } from './clers.js';

export type LetterCode = (coder: Coder, letters: Uint8Array) => void;

function byRule(rule: automata.Rule, direction: 'forward' | 'backward' = 'forward'): LetterCode {
  let automaton: automata.Automaton | undefined;
  return (coder, letters) => {
    const { successors, weights } = (automaton ??= automata.solveAutomaton(rule));
    const step = direction === 'forward' ? 1 : -1;
    for (
      let at = step > 0 ? 0 : letters.length - 1, row = 0;
      at >= 0 && at < letters.length;
      at += step
    ) {
      letters[at] = coder.weighted(weights, row, LARGEST_WEIGHT, letters[at]);
      row = successors[row + letters[at]];
    }
  };
}

const CONTEXTS = LETTERS ** 3;

/** Learns what follows each run of three letters. Best on real meshes, but it promises nothing. */
export const codeAdaptively: LetterCode = (coder, letters) => {
  const odds = new Int32Array(E * CONTEXTS);
  for (let at = 0, context = 0; at < letters.length; at++) {
    let letter = 0;
    while (
      letter < E &&
      coder.bit(odds, E * context + letter, letters[at] > letter ? 1 : 0) === 1
    ) {
      letter++;
    }
    letters[at] = letter;
    context = (context * LETTERS + letter) % CONTEXTS;
  }
};

export const codeTightly = byRule(automata.backwardRule(17, 6), 'backward');

/** By the codec's name, which has the most bits a vertex that it takes at genus 0. */
export const BOUNDED_CODES: Record<string, LetterCode> = {
  'edgebreaker-4': byRule(automata.ANYTHING_GOES),
  'edgebreaker-3.585': byRule(automata.forwardRule(4)),
  'edgebreaker-3.557': byRule(automata.forwardRule(9)),
  'edgebreaker-3.552': codeTightly,
};

/** The decoder gives an empty map. */
export function codeHandles(coder: Coder, handles: Map<number, number>, cornerCount: number): void {
  const count = new IntegerModel().natural(coder, handles.size);
  if (3 * count > cornerCount) throw damaged('it has too many handles');
  const pairs = [...handles].flat();
  for (let i = 0; i < 2 * count; i += 2) {
    const triangle = codeIndex(coder, cornerCount / 3, Math.floor((pairs[i] ?? 0) / 3));
    handles.set(3 * triangle + 1, codeIndex(coder, cornerCount, pairs[i + 1]));
  }
}
