import { Growable } from '@meshpipe/core/internal';
import { Scratch } from '../scratch.js';
import { NumberList } from '../text/number-list.js';
import type { Scanner } from '../text/scanner.js';
import { quote } from '../text/characters.js';

/** An index as it was written, with its line in its block. */
export interface Witness {
  readonly index: number;
  readonly line: number;
}

/** One index for each corner of a block; empty if no corner has one. */
export interface BlockIndices {
  readonly values: Uint32Array | Float64Array;
  /** The corners whose index counts from the block's first row, because it was written negative. */
  readonly relative: Uint32Array;
  readonly largest: Witness;
  /** The negative index that reaches farthest back, and the value that it became. */
  readonly farthest: Witness & { readonly value: number };
}

export function indexScratch(): { wide: Scratch<Float64Array>; narrow: Scratch<Uint32Array> } {
  return { wide: new Scratch(new Float64Array(0)), narrow: new Scratch(new Uint32Array(0)) };
}

/** Collects the indices that the corners of a block have into one list of rows. */
export class IndexList extends NumberList {
  /** How many rows the block has defined so far. */
  rows = 0;
  private readonly relative = new Growable(new Uint32Array(0));
  private readonly largest = { index: 0, line: 0 };
  private readonly farthest = { index: 0, line: 0, value: 1 };

  private readonly narrow: Scratch<Uint32Array>;

  constructor({ wide, narrow }: ReturnType<typeof indexScratch>) {
    super(wide);
    this.narrow = narrow;
  }

  /** Notes the largest positive index of a line. */
  witness(index: number, line: number): void {
    if (index <= this.largest.index) return;
    this.largest.index = index;
    this.largest.line = line;
  }

  /** Reads the index of corner `corner`. Earlier corners that had none get 0. */
  readIndex(scanner: Scanner, corner: number): void {
    this.padTo(corner);
    const values = this.reserve(1);
    if (!scanner.integer(values, corner)) {
      throw scanner.fault(`${quote(scanner.peekWord())} is not an index; correct that line`);
    }
    this.length++;
    if (values[corner] > 0) this.witness(values[corner], scanner.line);
    else this.countBack(scanner, corner);
  }

  /** Gives one more corner the index that `corner` has. */
  repeat(corner: number, next: number): void {
    if (corner >= this.length) return;
    this.padTo(next);
    this.reserve(1)[this.length++] = this.values[corner];
    const { relative } = this;
    if (relative.length > 0 && relative.values[relative.length - 1] === corner) relative.push(next);
  }

  /** @param first What is taken off each index. */
  finish(corners: number, first: number): BlockIndices {
    if (this.length > 0) this.padTo(corners);
    const { largest, farthest, length } = this;
    const isNarrow = this.relative.length === 0 && largest.index < 2 ** 32;
    const wide = this.view();
    const values = isNarrow ? this.narrow.atLeast(length).subarray(0, length) : wide;
    for (let i = 0; i < length; i++) values[i] = wide[i] - first;
    return { values, relative: this.relative.view(), largest, farthest };
  }

  private countBack(scanner: Scanner, corner: number): void {
    const index = this.values[corner];
    if (index === 0) throw scanner.fault('an index is 0, and OBJ counts from 1; add 1 to each');
    const value = this.rows + 1 + index;
    this.values[corner] = value;
    this.relative.push(corner);
    if (value < this.farthest.value)
      Object.assign(this.farthest, { index, value, line: scanner.line });
  }
}
