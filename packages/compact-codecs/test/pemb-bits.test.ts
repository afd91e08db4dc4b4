import {
  BitVector,
  BitWriter,
  Parentheses,
  WordsInMemory,
  indexParentheses,
} from '@meshpipe/compact-codecs/internal/pemb';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/meshes.js';

function written(bits) {
  const writer = new BitWriter(bits.length);
  for (const bit of bits) writer.push(bit);
  return writer.finish();
}

const inMemory = (arrays) =>
  Object.fromEntries(Object.entries(arrays).map(([name, it]) => [name, new WordsInMemory(it)]));

/** Runs of all densities, so that some words, blocks and samples are empty or full. */
function patchyBits(length, seed) {
  const random = seededRandom(seed);
  const run = Math.ceil(6000 * random() ** 3);
  let density;
  return Array.from({ length }, (_, i) => {
    if (i % run === 0) density = 1.6 * random() - 0.3;
    return Number(random() < density);
  });
}

function balanced(wanted) {
  let depth = 0;
  const bits = wanted.map((bit) => (depth > 0 && bit ? (depth--, 1) : (depth++, 0)));
  return bits.concat(Array(depth).fill(1));
}

function checkRankAndSelect(bits) {
  const vector = new BitVector(inMemory(written(bits)));
  const counts = [0, 0];
  const faults = bits.filter((bit, at) => {
    const near = Math.min(bits.length, Math.max(0, at + (at % 41) - 20));
    const isRight =
      vector.get(at) === bit &&
      vector.rank(0, at) === counts[0] &&
      vector.rank(1, at) === counts[1] &&
      vector.select(bit, counts[bit]) === at &&
      vector.selectNear(bit, counts[bit], near, vector.rank(bit, near)) === at;
    counts[bit]++;
    return !isRight;
  });
  expect(faults.length).toBe(0);
  expect(vector.rank(1, bits.length)).toBe(counts[1]);
}

function checkSearches(bits) {
  const parentheses = new Parentheses(inMemory(indexParentheses(written(bits))));
  const [stack, matches, enclosing] = [[], Array(bits.length), []];
  bits.forEach((bit, at) => {
    enclosing.push(stack.at(-1) ?? -1);
    if (bit === 0) stack.push(at);
    else [matches[at], matches[stack.pop()]] = [enclosing[at], at];
  });
  const fault = [...enclosing, -1].findIndex(
    (open, at) =>
      parentheses.opening(at) !== open ||
      parentheses.closing(at) !== (matches[open] ?? -1) ||
      (at < bits.length && parentheses.match(at) !== matches[at]),
  );
  expect(fault).toBe(-1);
}

const EDGES = [0, 2, 32, 254, 256, 258, 2048, 4096, 16_384];
const anyBits = fc
  .tuple(fc.oneof(fc.constantFrom(...EDGES), fc.nat(40_000)), fc.nat())
  .map(([length, seed]) => patchyBits(length, seed));

test('rank and select agree with counting', () => {
  fc.assert(fc.property(anyBits, checkRankAndSelect), { numRuns: 40 });
  for (const length of EDGES) for (const bit of [0, 1]) checkRankAndSelect(Array(length).fill(bit));
});

test('searches for parentheses agree with a stack', () => {
  fc.assert(fc.property(anyBits.map(balanced), checkSearches), { numRuns: 40 });
});

test.each([...EDGES, 300_000])('%i parentheses, all nested or all in a row', (length) => {
  checkSearches(balanced(Array(length / 2).fill(0)));
  checkSearches(balanced(Array(length).fill(1)));
});
