// The table of a LAZ file's chunks is itself compressed, and laz-perf gives no access to it. This is
// the part of LASzip's coding that it needs: Said's adaptive arithmetic coder, and the 32-bit
// differences on top. Every constant is fixed by the format.

const LEAST_LENGTH = 2 ** 24;
const SYMBOL_BITS = 15;
const BIT_BITS = 13;
/** A difference has this many of its high bits modelled, and the rest stored plainly. */
const MODELLED_BITS = 8;

/** Adaptive shares of the coder's interval. */
export interface Model {
  /** The interval is cut into `2 ** bits` parts. */
  readonly bits: number;
  /** The first part of each symbol. */
  readonly starts: Uint32Array;
  count(symbol: number): void;
}

function fillStarts({ starts, bits }: Model, counts: Uint32Array): void {
  const scale = Math.floor(2 ** 31 / counts.reduce((sum, count) => sum + count));
  for (let symbol = 0, below = 0; symbol < starts.length; below += counts[symbol++]) {
    starts[symbol] = (scale * below) >>> (31 - bits);
  }
}

export class SymbolModel implements Model {
  readonly bits = SYMBOL_BITS;
  readonly starts: Uint32Array;
  private counts: Uint32Array;
  private cycle: number;
  private untilUpdate: number;

  constructor(symbols: number) {
    this.starts = new Uint32Array(symbols);
    this.counts = new Uint32Array(symbols).fill(1);
    this.cycle = this.untilUpdate = (symbols + 6) >> 1;
    fillStarts(this, this.counts);
  }

  count(symbol: number): void {
    this.counts[symbol]++;
    if (--this.untilUpdate > 0) return;
    if (this.counts.reduce((sum, count) => sum + count) > 2 ** SYMBOL_BITS) {
      this.counts = this.counts.map((count) => (count + 1) >> 1);
    }
    fillStarts(this, this.counts);
    this.cycle = this.untilUpdate = Math.min((5 * this.cycle) >> 2, 8 * (this.counts.length + 6));
  }
}

export class BitModel implements Model {
  readonly bits = BIT_BITS;
  readonly starts = Uint32Array.of(0, 2 ** (BIT_BITS - 1));
  private readonly counts = Uint32Array.of(1, 1);
  private cycle = 4;
  private untilUpdate = 4;

  count(bit: number): void {
    const { counts } = this;
    counts[bit]++;
    if (--this.untilUpdate > 0) return;
    const total = counts[0] + counts[1];
    if (total > 2 ** BIT_BITS) {
      counts[0] = (counts[0] + 1) >> 1;
      counts[1] = Math.max(1, ((total + 1) >> 1) - counts[0]);
    }
    fillStarts(this, counts);
    this.cycle = this.untilUpdate = Math.min((5 * this.cycle) >> 2, 64);
  }
}

/** Reads differences in either of two contexts. Past its bytes, it reads zeros. */
export class DifferenceDecoder {
  private readonly bytes: Uint8Array;
  private at = 0;
  private value = 0;
  private length = 2 ** 32 - 1;
  private readonly widths = [new SymbolModel(33), new SymbolModel(33)];
  private readonly highBits = Array.from({ length: 32 }, (_, width) =>
    width === 0 ? new BitModel() : new SymbolModel(2 ** Math.min(width, MODELLED_BITS)),
  );

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    for (let i = 0; i < 4; i++) this.shiftIn();
  }

  next(context: 0 | 1): number {
    const width = this.symbol(this.widths[context]);
    if (width === 32) return -(2 ** 31);
    const high = this.symbol(this.highBits[width]);
    if (width === 0) return high;
    const plain = Math.max(0, width - MODELLED_BITS);
    const code = high * 2 ** plain + this.plainBits(plain);
    return code >= 2 ** (width - 1) ? code + 1 : code - (2 ** width - 1);
  }

  private symbol(model: Model): number {
    const { starts } = model;
    const part = this.length >>> model.bits;
    const symbol = starts.findLastIndex((start) => start * part <= this.value);
    const end = symbol + 1 < starts.length ? starts[symbol + 1] * part : this.length;
    this.narrow(starts[symbol] * part, end);
    model.count(symbol);
    return symbol;
  }

  private plainBits(count: number): number {
    if (count > 19) return this.plainBits(16) + 2 ** 16 * this.plainBits(count - 16);
    const part = this.length >>> count;
    const bits = Math.floor(this.value / part);
    this.narrow(bits * part, (bits + 1) * part);
    return bits;
  }

  private narrow(start: number, end: number): void {
    this.value -= start;
    for (this.length = end - start; this.length < LEAST_LENGTH; this.length *= 256) this.shiftIn();
  }

  private shiftIn(): void {
    this.value = ((this.value << 8) | (this.bytes.at(this.at++) ?? 0)) >>> 0;
  }
}
