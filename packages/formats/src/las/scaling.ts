// A scale of 0.01 means a hundredth, which no double is. So `count * scale + offset` is taken over
// the shortest decimals of the two, and rounded once.
import * as powers from '../text/powers.js';

const { productError } = powers;

/** Above the relative error of a sum of pairs of doubles. */
const PAIR_ERROR = 2 ** -96;

/** `digits * 10 ** exponent`. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

function decimalOf(value: number, fractionDigits?: number): Decimal {
  const [mantissa, exponent] = value.toExponential(fractionDigits).split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** `count * a + b`, rounded once. */
function roundedSum(count: number, a: Decimal, b: Decimal): number {
  const exponent = Math.min(a.exponent, b.exponent);
  const aligned = (term: Decimal): bigint => term.digits * 10n ** BigInt(term.exponent - exponent);
  return Number(`${BigInt(count) * aligned(a) + aligned(b)}e${exponent}`);
}

/** What the shortest decimal of a double has more than the double. */
const excessOf = (value: number): number => roundedSum(-1, decimalOf(value, 60), decimalOf(value));

/** Leaves a count as it is, and lists its place, where pairs of doubles cannot tell the rounding. */
function scaleByPairs(
  values: Float64Array,
  first: number,
  step: number,
  terms: Float64Array,
  doubtful: number[],
): void {
  const [scale, scaleExcess, offset, offsetExcess] = terms;
  for (let at = first; at < values.length; at += step) {
    const count = values[at];
    const product = count * scale;
    const sum = product + offset;
    const fromOffset = sum - product;
    const sumError = product - (sum - fromOffset) + (offset - fromOffset);
    const correction =
      sumError + productError(count, scale, product) + (count * scaleExcess + offsetExcess);
    const doubt = (Math.abs(product) + Math.abs(offset)) * PAIR_ERROR;
    const value = sum + (correction + doubt);
    if (value === sum + (correction - doubt)) values[at] = value;
    else doubtful.push(at);
  }
}

/** Scales every `step`th of the whole numbers in `values`, from `first` on. */
export function scaleCounts(
  values: Float64Array,
  first: number,
  step: number,
  scale: number,
  offset: number,
): void {
  const doubtful: number[] = [];
  const terms = Float64Array.of(scale, excessOf(scale), offset, excessOf(offset));
  scaleByPairs(values, first, step, terms, doubtful);
  const [a, b] = [decimalOf(scale), decimalOf(offset)];
  for (const at of doubtful) values[at] = roundedSum(values[at], a, b);
}
