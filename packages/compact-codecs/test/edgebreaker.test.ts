import { RangeDecoder, RangeEncoder } from '@meshpipe/compact-codecs/entropy';
import { createBlock } from '@meshpipe/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowsOf } from '../../../test/support/meshes.js';
import { ICOSAHEDRON, TETRAHEDRON, sidesOf } from '../../../test/support/polygons.js';
import { connectivityBounds } from '../dist/cells/bounds.js';
import * as automata from '../dist/cells/edgebreaker/automata.js';
import { unspell } from '../dist/cells/edgebreaker/decode.js';
import { spell } from '../dist/cells/edgebreaker/spell.js';
import { fillWithDummies } from '../dist/cells/surface/fill.js';
import { placeSplits } from '../dist/cells/two-stacks/encode.js';
import { runTwoStacks } from '../dist/cells/two-stacks/machine.js';
import {
  FIGURE,
  band,
  bipyramid,
  icosphere,
  randomHull,
  randomSphere,
  roundTrip,
  spelt,
  surface,
  withHandles,
} from './triangles.js';

const wordOf = (triangles) =>
  [...spell(surface(triangles)).letters].map((k) => 'CRLSE'[k]).join('');

describe('the letters of Edgebreaker', () => {
  it.each([
    ['CRE', TETRAHEDRON],
    ['CCRCRRE', bipyramid(4)],
    ['CCCRCCRCRCRCRRCRRRE', ICOSAHEDRON],
    [FIGURE, spelt(FIGURE)],
  ])('are %s after the first triangle', (word, triangles) => {
    expect(wordOf(triangles)).toBe(`S${word}`);
  });

  it.each([0, 1, 7])(
    'bring all but three vertices, and list two edges for each of %d handles',
    (genus) => {
      const triangles = withHandles(icosphere(2), genus);
      const clers = spell(surface(triangles));
      expect(clers.letters.filter((letter) => letter === 0)).toHaveLength(162 - 3);
      expect(clers.handles.size).toBe(2 * genus);
      expect(new Set(unspell(clers)).size).toBe(162);
    },
  );
});

describe('the bounded codes', () => {
  it.each([
    [3, automata.ANYTHING_GOES],
    [Math.log2(6), automata.forwardRule(4)],
    [2.56256, automata.forwardRule(5)],
    [2.55779, automata.forwardRule(6)],
    [2.55677, automata.forwardRule(7)],
    [2.55651, automata.forwardRule(9)],
    [2.55197, automata.backwardRule(7, 4)],
    [2.55122, automata.backwardRule(11, 5)],
    [2.55102, automata.backwardRule(17, 6)],
  ])('give the thesis its tau of %d', (tau, rule) => {
    expect(Math.abs(tau + Math.log2(automata.solveAutomaton(rule).rarity))).toBeLessThan(1e-5);
  });

  const BOUNDS = {
    edgebreaker: 3.552,
    'edgebreaker-4': 4,
    'edgebreaker-3.585': 3.585,
    'edgebreaker-3.557': 3.557,
    'edgebreaker-3.552': 3.552,
    'cut-border-bounded': 4.92,
  };
  const HEADER = 8;
  const large = [randomSphere(10_000, 0, 1), randomSphere(10_000, 100_000, 2), bipyramid(9998)];

  it.each(Object.entries(BOUNDS))('keep %s within %d bits a vertex at genus 0', (codec, bound) => {
    fc.assert(
      fc.property(fc.integer({ min: 4, max: 80 }), fc.nat(400), fc.nat(), (count, flips, seed) => {
        const { bits } = roundTrip(codec, randomSphere(count, flips, seed));
        expect(bits).toBeLessThan(bound * count + HEADER);
      }),
      { numRuns: 40 },
    );
    for (const triangles of large) {
      expect(roundTrip(codec, triangles).bits).toBeLessThan(bound * 10_000 + HEADER);
    }
  });
});

describe('two stacks', () => {
  it('follow every surface of genus 0, and no other', () => {
    fc.assert(
      fc.property(fc.nat(500), fc.nat(), (flips, seed) => {
        const spelling = spell(surface(randomSphere(100, flips, seed)), 'left');
        const encoder = new RangeEncoder();
        runTwoStacks(encoder, spelling.letters, placeSplits(spelling));
        const indices = runTwoStacks(new RangeDecoder(encoder.finish()), new Uint8Array(196));
        expect(new Set(rowsOf(indices, 3).flatMap(sidesOf).map(String)).size).toBe(3 * 196);
        expect(placeSplits(spelling)).toBeDefined();
      }),
      { numRuns: 30 },
    );
    expect(placeSplits(spell(surface(band(5, { isClosed: true })), 'left'))).toBeUndefined();
  });

  it('take 3 bits a vertex, beside the offsets of splits', () => {
    expect(roundTrip('cut-border-bounded', icosphere(4)).bitsPerVertex).toBeCloseTo(3, 1);
  });
});

it('fills each hole with a dummy vertex, and a triangle for each edge', () => {
  const closed = fillWithDummies(surface(band(5)));
  expect([closed.vertexCount, closed.indices.length / 3]).toEqual([30 + 2, 50 + 10]);
  expect(closed.twins).toEqual(surface(rowsOf(closed.indices, 3)).twins);
  expect(closed.twins).not.toContain(-1);
});

describe('the bounds of connectivity', () => {
  it('are known for an octahedron', () => {
    // S and then CCRCRRE. No run of three letters comes twice.
    expect(connectivityBounds(createBlock('triangle', bipyramid(4).flat()), 6)).toEqual({
      entropy: expect.closeTo(6 * Math.log2(8 / 3) + 2 * 3),
      conditionalEntropy: 0,
      valenceEntropy: 0,
      tutte: expect.closeTo(6 * 3.2451, 3),
    });
    expect(connectivityBounds(createBlock('line', [0, 1]), 2)).toEqual({});
  });

  it('bracket what the codecs take', () => {
    const hull = randomHull(5000);
    const bounds = connectivityBounds(createBlock('triangle', hull.flat()), 5000);
    const { bits } = roundTrip('edgebreaker', hull);
    expect(bits).toBeLessThan(bounds.entropy);
    expect(bits).toBeGreaterThan(bounds.conditionalEntropy);
    expect(bits).toBeGreaterThan(bounds.valenceEntropy);
  });
});
