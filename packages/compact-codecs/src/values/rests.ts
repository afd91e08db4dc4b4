// Between numbers and their heads: what a head leaves open, and how that is coded.
import { NONE, bytesOf } from '@meshpipe/core/internal';
import { LARGEST_TOTAL, type Coder } from '../entropy/coder.js';
import { POWERS_OF_TEN } from '../entropy/powers.js';
import type { ValueCoder } from './analyst.js';
import type { Heads } from './heads.js';
import { haveSameBytes } from './same-bytes.js';
import { extraDigits, powersOf, shifted, type Column, type Lattice } from './lattice.js';

function valueOf(whole: number, { isDecimal, places }: Lattice, extra: number): number {
  return shifted(whole, powersOf(isDecimal), -places - extra);
}

function isSame(value: number, other: number, isSingle: boolean): boolean {
  return Object.is(value, isSingle ? Math.fround(other) : other);
}

/** The point of the lattice that `value` is, or else the one below it. It counts from 0. */
export function headOf(value: number, lattice: Lattice, isSingle: boolean): number {
  const scaled = shifted(value, powersOf(lattice.isDecimal), lattice.places);
  const nearest = Math.round(scaled) + 0;
  return isSame(value, valueOf(nearest, lattice, 0), isSingle) ? nearest : Math.floor(scaled) + 0;
}

/** The digits of `value` after `head`, or NONE if they do not give it back. */
export function restOf(value: number, lattice: Lattice, head: number, isSingle: boolean): number {
  if (isSame(value, valueOf(head, lattice, 0), isSingle)) return 0;
  const powers = powersOf(lattice.isDecimal);
  const extra = extraDigits(lattice, head);
  const rest = Math.round(shifted(value, powers, lattice.places + extra)) - head * powers[extra];
  const back = valueOf(head * powers[extra] + rest, lattice, extra);
  return rest > 0 && rest < powers[extra] && isSame(value, back, isSingle) ? rest : NONE;
}

/**
 * Sets column `k` of the heads. A number with no head within `limit` takes the one before.
 * @returns Whether the heads tell everything.
 */
export function setHeads(
  column: Column,
  lattice: Lattice,
  limit: number,
  heads: Heads,
  k: number,
): boolean {
  const { values, size, component } = column;
  const isSingle = values instanceof Float32Array;
  let isExact = true;
  for (let from = component, to = k, last = 0; from < values.length; from += size) {
    const head = headOf(values[from], lattice, isSingle) - lattice.origin;
    if (Math.abs(head) <= limit) last = head;
    isExact &&= isSame(values[from], valueOf(last + lattice.origin, lattice, 0), isSingle);
    heads.values[to] = last;
    to += heads.width;
  }
  return isExact;
}

/** The decoder's numbers, where the heads tell everything. */
export function setFromHeads(column: Column, lattice: Lattice, heads: Heads, k: number): void {
  const { values, size, component } = column;
  for (let to = component, from = k; to < values.length; to += size, from += heads.width) {
    values[to] = valueOf(heads.values[from] + lattice.origin, lattice, 0);
  }
}

// The questions that are asked about a number, in this order, until one is answered yes.
const IS_REPEAT = 0;
const HAS_DIGITS = 1;
const IS_HEAD = 2;
const IS_NEGATIVE_ZERO = 3;
const QUESTIONS = 4;

const MEMORY_BITS = 12;
const DIGITS_AT_ONCE = Math.floor(Math.log10(LARGEST_TOTAL));

function codeDecimalDigits(coder: Coder, rest: number, count: number): number {
  let coded = 0;
  for (let done = 0; done < count; done += DIGITS_AT_ONCE) {
    const total = POWERS_OF_TEN[Math.min(count - done, DIGITS_AT_ONCE)];
    const group = Math.floor(rest / POWERS_OF_TEN[done]) % total;
    coded += coder.uniform(group, total) * POWERS_OF_TEN[done];
  }
  return coded;
}

/** Everything that column `k` of the heads leaves open. The decoder fills the column. */
export function codeRests(
  coder: ValueCoder,
  column: Column,
  lattice: Lattice,
  heads: Heads,
  k: number,
): void {
  const { values, size, component } = column;
  const { isDecoder, analyst } = coder;
  const isSingle = values instanceof Float32Array;
  const bytes = bytesOf(values);
  const width = values.BYTES_PER_ELEMENT;
  const powers = powersOf(lattice.isDecimal);
  const odds = new Int32Array(3 * QUESTIONS);
  // Grids and flat faces repeat numbers that are not round. This finds the last with the same head.
  const lastRow = new Int32Array(1 << MEMORY_BITS).fill(NONE);

  for (let row = 0, at = component; at < values.length; row++, at += size) {
    const offset = heads.values[row * heads.width + k];
    const head = offset + lattice.origin;
    const extra = extraDigits(lattice, head);
    const context = QUESTIONS * (head === 0 ? 0 : extra === 0 ? 1 : 2);
    const slot = Math.imul(offset, 0x9e3779b1) >>> (32 - MEMORY_BITS);
    const earlier = lastRow[slot];
    lastRow[slot] = row;
    if (earlier !== NONE && heads.values[earlier * heads.width + k] === offset) {
      const from = earlier * size + component;
      const isRepeat = !isDecoder && haveSameBytes(bytes, from, at, width);
      if (coder.bit(odds, context + IS_REPEAT, Number(isRepeat)) === 1) {
        for (let i = 0; isDecoder && i < width; i++)
          bytes[at * width + i] = bytes[from * width + i];
        continue;
      }
    }
    let rest = analyst ? analyst.restOf(values[at], lattice, head, isSingle) : 0;
    if (extra > 0 && coder.bit(odds, context + HAS_DIGITS, Number(rest > 0)) === 1) {
      rest = lattice.isDecimal ? codeDecimalDigits(coder, rest, extra) : coder.bits(rest, extra);
      if (isDecoder) values[at] = valueOf(head * powers[extra] + rest, lattice, extra);
    } else if (coder.bit(odds, context + IS_HEAD, Number(rest === 0)) === 1) {
      if (isDecoder) values[at] = valueOf(head, lattice, 0);
    } else if (
      coder.bit(odds, context + IS_NEGATIVE_ZERO, Number(Object.is(values[at], -0))) === 1
    ) {
      if (isDecoder) values[at] = -0;
    } else {
      for (let i = at * width; i < (at + 1) * width; i++) {
        const byte = coder.bits(bytes[i], 8);
        if (isDecoder) bytes[i] = byte;
      }
    }
  }
}
