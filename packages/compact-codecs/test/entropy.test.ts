import * as entropy from '@meshpipe/compact-codecs/entropy';
import { MeshpipeError } from '@meshpipe/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../test/support/meshes.js';

const { BitReader, BitWriter, RangeDecoder, RangeEncoder, HuffmanCode, entropyOf } = entropy;

/** Codes `values` with one model, checks that another reads them back, and returns the bits. */
function bitsFor(values, createModel, [Encoder, Decoder] = [RangeEncoder, RangeDecoder]) {
  const [encoder, writing, reading] = [new Encoder(), createModel(), createModel()];
  for (const value of values) writing.code(encoder, value);
  const { bitCount } = encoder;
  const decoder = new Decoder(encoder.finish());
  expect(values.map(() => reading.code(decoder)).join()).toBe(values.join());
  return bitCount;
}
const PLAIN_BITS = [BitWriter, BitReader];

function countsOf(values, size) {
  const counts = new Array(size).fill(0);
  for (const value of values) counts[value]++;
  return counts;
}

function draw(length, value) {
  const random = seededRandom(7);
  return Array.from({ length }, () => value(random()));
}
const skewed = draw(100_000, (x) => Math.floor(20 * x ** 4));
const skewedCounts = countsOf(skewed, 20);

it('knows the entropy of simple strings, and the bound of Tutte', () => {
  expect([entropyOf([]), entropyOf([9, 0]), entropyOf([2, 1, 1])]).toEqual([0, 0, 6]);
  expect(entropy.TUTTE_BITS_PER_VERTEX).toBeCloseTo(3.2451, 4);
});

describe('arithmetic codes', () => {
  it.each([
    ['static', () => new entropy.StaticModel(skewedCounts)],
    ['adaptive', () => new entropy.AdaptiveModel(20)],
  ])('come within 1%% of the entropy, if %s', (_, createModel) => {
    expect(bitsFor(skewed, createModel) / entropyOf(skewedCounts)).toBeCloseTo(1, 2);
  });

  it('keep any symbols, however lopsided the counts', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(4), { maxLength: 300, size: 'max' }), (symbols) => {
        bitsFor(symbols, () => new entropy.StaticModel([1e12, 1, 0.001, 1e12, 3]));
        bitsFor(symbols, () => new entropy.AdaptiveModel(5, [2 ** 15]));
      }),
    );
  });

  it('refuse a symbol that they cannot send', () => {
    const encoder = new RangeEncoder();
    expect(() => new entropy.StaticModel([1, 0]).code(encoder, 1)).toThrow(RangeError);
    expect(() => new entropy.AdaptiveModel(2).code(encoder, 2)).toThrow(RangeError);
    expect(() => new entropy.PackageModel(8).code(encoder, 256)).toThrow(RangeError);
    expect(() => entropy.codeIndex(encoder, 3, 3)).toThrow(RangeError);
    expect(() => entropy.codeOffset(encoder, [2], -1)).toThrow(RangeError);
  });

  it.each([1, 3, 65_537, 1e9, 2 ** 53])('send one of %d indices in its logarithm', (count) => {
    const indices = [count - 1, ...draw(999, (x) => Math.floor(x * count))];
    const code = (coder, index) => entropy.codeIndex(coder, count, index);
    expect(bitsFor(indices, () => ({ code })) / 1000).toBeCloseTo(Math.log2(count), 1);
  });

  it('send packages of four bits for little more than whole values', () => {
    const values = draw(50_000, (x) => Math.floor(-300 * Math.log(1 - x)));
    const bits = bitsFor(values, () => new entropy.PackageModel(16));
    expect(bits / entropyOf(countsOf(values, 2 ** 16))).toBeLessThan(1.01);
    bitsFor([0, 2 ** 32 - 1, 2 ** 31], () => new entropy.PackageModel(32));
  });
});

describe('flags', () => {
  it.each([0.5, 0.1])('that are set in %d of cases take their entropy', (share) => {
    const flags = draw(50_000, (x) => (x < share ? 1 : 0));
    const bits = bitsFor(flags, () => new entropy.FlagModel());
    expect(bits / entropyOf(countsOf(flags, 2))).toBeLessThan(1.01);
  });

  it.each([0.1, 0.003])('that are sparse, at %d, take it too, and no less', (share) => {
    const flags = Uint8Array.from(draw(300_000, (x) => (x < share ? 1 : 0)));
    const encoder = new RangeEncoder();
    entropy.codeSparseFlags(encoder, flags);
    const ratio = encoder.bitCount / entropyOf(countsOf(flags, 2));
    expect(ratio).toBeGreaterThan(0.999);
    expect(ratio).toBeLessThan(1.02);
    const bytes = encoder.finish();
    const read = (length) =>
      entropy.codeSparseFlags(new RangeDecoder(bytes), new Uint8Array(length));
    expect(Buffer.compare(read(flags.length), flags)).toBe(0);
    expect(() => read(10)).toThrow(MeshpipeError);
  });
});

describe('Huffman codes', () => {
  /** The cost of a tree is the sum of its inner weights. */
  function leastBits(counts) {
    const [a, b, ...rest] = counts.filter(Boolean).sort((x, y) => x - y);
    return b === undefined ? 0 : a + b + leastBits([a + b, ...rest]);
  }

  it('are as short as a prefix code can be', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(12), { maxLength: 200, size: 'max' }), (symbols) => {
        const counts = countsOf(symbols, 13);
        expect(bitsFor(symbols, () => new HuffmanCode(counts), PLAIN_BITS)).toBe(leastBits(counts));
      }),
    );
  });

  it('break ties in one way, and spend nothing on a lone symbol', () => {
    const lengths = (counts) => counts.map((_, symbol) => new HuffmanCode(counts).lengthOf(symbol));
    expect(lengths([1, 1, 1])).toEqual([2, 2, 1]);
    expect(lengths([1, 1, 2, 2])).toEqual([2, 2, 2, 2]);
    expect(lengths([5])).toEqual([0]);
    expect(() => lengths([1, 0])).toThrow(RangeError);
  });

  it('may be longer than any integer, and share a range coder', () => {
    const counts = Array.from({ length: 80 }, (_, i) => 2 ** i);
    expect(bitsFor([0, 79], () => new HuffmanCode(counts))).toBeCloseTo(79 + 1);
  });

  it('adapt to within 1% of the best', () => {
    const bits = bitsFor(skewed, () => new entropy.AdaptiveHuffmanCode(20), PLAIN_BITS);
    expect(bits / leastBits(skewedCounts)).toBeCloseTo(1, 2);
  });

  it('are refused when they end early', () => {
    expect(() => new HuffmanCode([1, 1]).code(new BitReader(Uint8Array.of()))).toThrow(
      MeshpipeError,
    );
  });
});

describe.each([
  ['binary', 2.36, [2, 4, 8, 16, 32]],
  ['quaternary', 2.14, [2, 6, 22, 86]],
  ['mixed', 2, [2, 6, 18, 42, 90]],
])('the %s code for offsets', (name, beta, starts) => {
  const code = (coder, offset) => entropy.codeOffset(coder, entropy.OFFSET_CODES[name], offset);
  const bitsOf = (offset) => bitsFor([offset], () => ({ code }));

  it(`keeps within ${beta} log2(i + 1) + 1 bits`, () => {
    const sizes = [...Array.from({ length: 400 }, (_, i) => i + 2), 2 ** 32, 2 ** 48];
    for (const size of sizes) {
      expect(bitsOf(size % 2 ? size : -size)).toBeLessThan(beta * Math.log2(size + 1) + 1);
    }
  });

  it('starts each longer form where the last one ends', () => {
    const sizes = Array.from({ length: starts.at(-1) - 2 }, (_, i) => i + 3);
    expect(sizes.filter((size) => bitsOf(size) > bitsOf(size - 1) + 1)).toEqual(starts.slice(1));
  });
});
