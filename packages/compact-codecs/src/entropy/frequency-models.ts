// Arithmetic codes for small alphabets. A symbol takes a step for each one before it, so the
// frequent ones should come first.
import { LARGEST_TOTAL, LARGEST_WEIGHT, type Coder } from './coder.js';

function sumOf(counts: ArrayLike<number>): number {
  return Array.from(counts).reduce((sum, count) => sum + count, 0);
}

/** Codes symbols by counts that both ends know. A symbol with no count cannot be coded. */
export class StaticModel {
  private readonly weights: Int32Array;
  private readonly total: number;

  constructor(counts: ArrayLike<number>) {
    const scale = Math.min(1, (LARGEST_WEIGHT - counts.length) / sumOf(counts));
    this.weights = Int32Array.from(counts, (count) => Math.ceil(count * scale));
    this.total = sumOf(this.weights);
  }

  code(coder: Coder, symbol = 0): number {
    return coder.weighted(this.weights, 0, this.total, symbol);
  }
}

/** Counts the symbols as they come. The first of each kind follows an escape. */
export class AdaptiveModel {
  /** The last is the escape's, which stays 1. */
  private readonly counts: Int32Array;
  private total: number;

  /**
   * @param size Symbols are below it. At most 2^15.
   * @param firstCounts What to expect of the first few symbols. Their sum is at most 2^15.
   */
  constructor(size: number, firstCounts: ArrayLike<number> = []) {
    this.counts = new Int32Array(size + 1);
    this.counts.set(firstCounts);
    this.counts[size] = 1;
    this.total = sumOf(this.counts);
  }

  code(coder: Coder, symbol = 0): number {
    const { counts } = this;
    const escape = counts.length - 1;
    if (!(symbol >= 0 && symbol < escape)) throw new RangeError(`there is no symbol ${symbol}`);
    let coded = coder.weighted(counts, 0, this.total, counts[symbol] > 0 ? symbol : escape);
    if (coded === escape) coded = coder.uniform(symbol, escape);
    counts[coded]++;
    if (++this.total === LARGEST_TOTAL) this.halve();
    return coded;
  }

  private halve(): void {
    const { counts } = this;
    this.total = 0;
    for (let i = 0; i < counts.length; i++) this.total += counts[i] -= counts[i] >> 1;
  }
}

const PACKAGE_BITS = 4;
const PACKAGE_SIZE = 1 << PACKAGE_BITS;

/** Codes integers of up to 32 bits in packages of four, each with its own adaptive model. */
export class PackageModel {
  private readonly packages: AdaptiveModel[];

  constructor(bits: number) {
    const length = Math.ceil(bits / PACKAGE_BITS);
    this.packages = Array.from({ length }, () => new AdaptiveModel(PACKAGE_SIZE));
  }

  code(coder: Coder, value = 0): number {
    const { packages } = this;
    let coded = 0;
    for (let i = packages.length - 1; i >= 0; i--) {
      const digit = (value >>> (PACKAGE_BITS * i)) % PACKAGE_SIZE;
      coded = coded * PACKAGE_SIZE + packages[i].code(coder, digit);
    }
    if (!coder.isDecoder && coded !== value) throw new RangeError(`${value} does not fit`);
    return coded;
  }
}
