// The symbols of Gumhold's machine, and its three codes for them. A symbol is an operation, except
// that none is needed to close a loop and only the nearest splits have their own.
import type { Coder } from '../../entropy/coder.js';
import { AdaptiveModel, StaticModel } from '../../entropy/frequency-models.js';
import type { CutBorder } from './border.js';
import { BACKWARD, BORDER, CLOSE, FORWARD, NEW_VERTEX, SPLIT, UNION } from './machine.js';

/** A split whose offset follows. */
export const LONG_SPLIT = CLOSE;

/** The split at an offset: 1 is the vertex after B, and -1 the one before A. */
export function splitAt(offset: number): number {
  return SPLIT + (offset > 0 ? 2 * offset - 2 : -2 * offset - 1);
}

export function offsetOf(split: number): number {
  const place = split - SPLIT;
  return place % 2 === 0 ? place / 2 + 1 : -(place + 1) / 2;
}

function fixedLengths(): Uint8Array {
  const lengths = new Uint8Array(splitAt(18) + 1);
  for (let offset = -7; offset <= 18; offset++) {
    if (Math.abs(offset) > 1) lengths[splitAt(offset)] = offset < -3 || offset > 8 ? 12 : 8;
  }
  lengths[NEW_VERTEX] = 1;
  lengths[FORWARD] = 2;
  lengths[splitAt(2)] = 3;
  lengths[BACKWARD] = lengths[splitAt(3)] = lengths[BORDER] = 5;
  lengths[LONG_SPLIT] = lengths[UNION] = 12;
  return lengths;
}

/** The bits of each symbol's fixed code, or 0 if it has none. */
export const FIXED_LENGTHS = fixedLengths();

export type SymbolCode = (coder: Coder, symbol: number, border: CutBorder) => number;

export function fixedCode(): SymbolCode {
  const model = new StaticModel(Array.from(FIXED_LENGTHS, (bits) => bits && 4096 >> bits));
  return (coder, symbol) => model.code(coder, symbol);
}

export function adaptiveCode(): SymbolCode {
  const model = new AdaptiveModel(FIXED_LENGTHS.length, [16, 14, 1]);
  return (coder, symbol) => model.code(coder, symbol);
}

/** Degrees from this up share a context. */
const HIGH_DEGREE = 9;

/** The two common symbols go by the coded triangles at B. The others share one model. */
export function conditionalCode(): SymbolCode {
  const common = Array.from({ length: HIGH_DEGREE + 1 }, () => new AdaptiveModel(3, [1, 1, 1]));
  const rare = new AdaptiveModel(FIXED_LENGTHS.length);
  return (coder, symbol, border) => {
    const model = common[Math.min(border.degreeAtHead, HIGH_DEGREE)];
    const kind = model.code(coder, Math.min(symbol, FORWARD + 1));
    return kind <= FORWARD ? kind : rare.code(coder, symbol);
  };
}
