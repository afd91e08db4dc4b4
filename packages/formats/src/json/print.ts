import { COMMA } from '../text/characters.js';
import { NUMBER_BYTES, type NumberKind, type Printer } from '../text/printer.js';

const OPEN = 91;
const CLOSE = 93;

/** JSON has no NaN and no infinity. */
export function printNumber(
  printer: Printer,
  values: Float64Array,
  at: number,
  kind: NumberKind,
): void {
  printer.reserve(NUMBER_BYTES);
  if (values[at] * 0 === 0) printer.number(values, at, kind);
  else printer.ascii('null');
}

/** Values `start` up to `end` in brackets, with room for a few more bytes. */
export function printArray(
  printer: Printer,
  values: Float64Array,
  start: number,
  end: number,
  kind: NumberKind,
): void {
  printer.reserve(NUMBER_BYTES);
  printer.byte(OPEN);
  for (let at = start; at < end; at++) {
    if (at > start) printer.byte(COMMA);
    printNumber(printer, values, at, kind);
  }
  printer.reserve(NUMBER_BYTES);
  printer.byte(CLOSE);
}
