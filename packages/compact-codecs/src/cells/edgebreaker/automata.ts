// Codes with a guaranteed size. Half of the letters are C. If a C takes 1 bit and any other letter
// τ, a surface of genus 0 takes 1 + τ bits a vertex. An automaton knows which letters cannot come
// next, and the more it rules out, the smaller τ can be.
import { NONE } from '@meshpipe/core/internal';
import { LARGEST_WEIGHT } from '../../entropy/coder.js';
import { C, E, L, LETTERS, R, S } from './clers.js';

/** The state after a letter, or NONE if no simple triangulation has it there. 0 knows nothing. */
export type Rule = (state: number, letter: number) => number;

export const ANYTHING_GOES: Rule = () => 0;

/** Knows how many edges the loop has at least, up to `longest`, and if the last letter was C. */
export function forwardRule(longest: number): Rule {
  return (state, letter) => {
    const spare = state >> 1;
    if (letter === C) return 2 * Math.min(spare + 1, longest - 3) + 1;
    if (letter === S) return 0;
    if (letter === E) return state === 0 ? 0 : NONE;
    return letter === L && state % 2 === 1 ? NONE : 2 * Math.max(spare - 1, 0);
  };
}

/**
 * Reads from the end. It knows the length of the loop up to `longest`, that of the loop before
 * while both are at most `longestPair`, and if the last letter was L. A length of 0 is unknown.
 */
export function backwardRule(longest: number, longestPair: number): Rule {
  return (state, letter) => {
    let before = state >> 8;
    let length = (state >> 1) & 0x7f;
    if (letter === C && (length === 3 || state % 2 === 1)) return NONE;
    if (letter === E) [before, length] = [length, 3];
    else if (letter === S) [before, length] = [0, before && before + length - 1];
    else if (length > 0) length += letter === C ? -1 : 1;
    if (length > longest) length = 0;
    if (length === 0 || Math.max(before, length) > longestPair) before = 0;
    return (before << 8) | (length << 1) | (letter === L ? 1 : 0);
  };
}

/** Both tables have a row for each state, with an entry for each letter. */
export interface Automaton {
  /** Where the next state's row starts. */
  readonly successors: Int32Array;
  /** A row's sum is LARGEST_WEIGHT. */
  readonly weights: Int32Array;
  /** 2^-τ. */
  readonly rarity: number;
}

function explore(rule: Rule): number[] {
  const states = [0];
  const successors = [];
  for (const state of states) {
    for (let letter = 0; letter < LETTERS; letter++) {
      const after = rule(state, letter);
      if (after !== NONE && !states.includes(after)) states.push(after);
      successors.push(states.indexOf(after));
    }
  }
  return successors;
}

const ROUNDS = 300;

/**
 * Finds the τ at which the transitions have spectral radius 1, and their eigenvector. It uses only
 * arithmetic that every engine rounds alike, so the tables are part of the format.
 */
export function solveAutomaton(rule: Rule): Automaton {
  const successors = explore(rule);
  let unities = new Float64Array(successors.length / LETTERS).fill(1);
  let rarity = 1 / 8;
  const shareOf = (entry: number): number =>
    successors[entry] === NONE
      ? 0
      : (entry % LETTERS === C ? 1 / 2 : rarity) * unities[successors[entry]];
  const sumOf = (state: number): number =>
    [C, R, L, S, E].reduce((sum, letter) => sum + shareOf(LETTERS * state + letter), 0);
  for (let round = 0; round < ROUNDS; round++) {
    const growth = sumOf(0);
    unities = unities.map((_, state) => sumOf(state) / growth);
    rarity /= growth;
  }

  // Handles and doubled edges break the rules, so what they forbid keeps the least weight.
  const weights = Int32Array.from(successors, (_, entry) =>
    Math.max(1, (LARGEST_WEIGHT * shareOf(entry)) / sumOf(Math.floor(entry / LETTERS))),
  );
  for (let row = 0; row < weights.length; row += LETTERS) {
    weights[row + R] +=
      LARGEST_WEIGHT - weights.subarray(row, row + LETTERS).reduce((sum, weight) => sum + weight);
  }
  const rows = Int32Array.from(successors, (state) => LETTERS * Math.max(state, 0));
  return { successors: rows, weights, rarity };
}
