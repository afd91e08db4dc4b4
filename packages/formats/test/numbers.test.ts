// The oracles are the engine's own Number() and String().
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/meshes.js';
import { Printer } from '../dist/text/printer.js';
import { Scanner } from '../dist/text/scanner.js';

function scan(word) {
  const target = new Float64Array(1);
  return new Scanner(Buffer.from(`${word}\n`)).number(target, 0) ? target[0] : undefined;
}

function printAll(values) {
  const printer = new Printer();
  printer.rows('', values, 1);
  return Buffer.from(printer.result()).toString().split('\n').slice(0, -1);
}

const digitsOf = (text) => text.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length;

/** Random bits, ordinary sizes, short decimals, and every power of two with its neighbours. */
function samples(Type, count) {
  const random = seededRandom(Number(process.env.SEED ?? 1));
  const words = Uint32Array.from({ length: count }, () => random() * 2 ** 32);
  const step = Type === Float32Array ? 2 ** -23 : 2 ** -52;
  const all = [...new Type(words.buffer), 0, -0];
  for (let i = 0; i < count; i++) {
    const value = (random() + random() / 2 ** 32 - 0.5) * 10 ** Math.floor(random() * 30 - 10);
    all.push(value, Number(value.toPrecision(1 + (i % 16))));
  }
  for (let k = -1074; k < 1024; k++) all.push(2 ** k, 2 ** k * (1 + step), 2 ** k * (1 - step / 2));
  for (let k = -323; k < 309; k++) all.push(Number(`1e${k}`));
  return Type.from(all).filter(Number.isFinite);
}

test('a float64 is printed as briefly as String() does, and reads back to its bits', () => {
  const values = samples(Float64Array, 20_000);
  const wrong = printAll(values).filter(
    (text, i) =>
      !Object.is(Number(text), values[i]) ||
      !Object.is(scan(text), values[i]) ||
      digitsOf(text) !== digitsOf(String(values[i])),
  );
  expect(wrong).toEqual([]);
});

test('a float32 reads back through Math.fround, and no shorter text would', () => {
  const values = samples(Float32Array, 20_000);
  const wrong = printAll(values).filter((text, i) => {
    const value = values[i];
    if (!Object.is(Math.fround(Number(text)), value)) return true;
    // From 2^24 on, a shorter text may be a tie between two floats, which is never printed.
    if (digitsOf(text) < 2 || Math.abs(value) >= 2 ** 24) return false;
    return Math.fround(Number(value.toPrecision(digitsOf(text) - 1))) === value;
  });
  expect(wrong).toEqual([]);
});

test('numbers are laid out as people write them', () => {
  const texts = '0.1 -12.5 100 120000 0.00001 1e-6 1.5e20 6123456.5 -0 nan inf -inf'.split(' ');
  for (const Type of [Float32Array, Float64Array]) {
    expect(printAll(Type.from(texts, scan))).toEqual(texts);
  }
});

test('integers of every length are printed as they are', () => {
  const values = Array.from({ length: 10 }, (_, k) => [10 ** k - 1, 10 ** k]).flat();
  for (const array of [
    Uint32Array.of(...values, 2 ** 32 - 1),
    Int32Array.of(...values.map((value) => -value), -(2 ** 31)),
    Float64Array.of(...values, 2 ** 32, 2 ** 53 - 1),
  ]) {
    expect(printAll(array)).toEqual(Array.from(array, String));
  }
});

test('any decimal is rounded as Number() rounds it', () => {
  const digits = (maxLength) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), maxLength, size: 'max' });
  const exponent = fc.oneof(
    fc.constant(''),
    fc.integer({ min: -340, max: 320 }).map((e) => `e${e}`),
  );
  fc.assert(
    fc.property(
      fc.constantFrom('', '-', '+'),
      digits(12),
      digits(20),
      exponent,
      (sign, a, b, e) => {
        const text = `${sign}${a || 0}.${b}${e}`;
        return Object.is(scan(text), Number(text));
      },
    ),
    { numRuns: 10_000 },
  );
});

test('values at and beside the middle of two doubles round to even', () => {
  fc.assert(
    fc.property(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.nat(9), (mantissa, halvings) => {
      const middle = (2n * mantissa + 1n) * 5n ** BigInt(halvings);
      const texts = [-1n, 0n, 1n].map((step) => `${middle + step}e-${halvings}`);
      return texts.every((text) => scan(text) === Number(text));
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['1.5D+02', 150],
  ['1.5d-1', 0.15],
  ['1.5-101', 1.5e-101],
  ['-1,5e1', -15],
  ['.5', 0.5],
  ['5.', 5],
  ['-nan(ind)', NaN],
  ['-1.#IND00', NaN],
  ['1.#INF', Infinity],
  ...['-', '.', '1e', '1.2.3', '1,2,3', '1,', '1,234.5', '0x10', '1-2', '1f'].map((word) => [
    word,
    undefined,
  ]),
])('%s is %s', (word, value) => expect(scan(word)).toBe(value));
