// Names for the columns of a table that has no header. docs/formats/xyz.md has the rules.
import { faultAt } from '../io/failures.js';
import { COMMA } from '../text/characters.js';
import { BLANKS } from './cells.js';
import { isNumber, type Row } from './sample.js';

export const NAME_THE_COLUMNS = 'put a header such as x,y,z above the data';
/** Normals are often printed with two or three digits. */
const UNIT_SLACK = 0.02;

const valueOf = (cell = ''): number => Number(cell.replace(',', '.').replace(/d/i, 'e'));

function refuseTwoReadings(rows: readonly Row[], numeric: number[], delimiter: number): void {
  const place = `line ${rows[0].line}`;
  const mayBeHalves = ({ cells }: Row): boolean =>
    cells.length >= 4 &&
    cells.length % 2 === 0 &&
    cells.every((cell, column) => (column % 2 === 0 ? /^[+-]?\d+$/ : /^\d+$/).test(cell));
  if (delimiter === COMMA && rows.every(mayBeHalves)) {
    const fault = 'the commas may separate whole numbers or may be decimal commas';
    throw faultAt(place, `${fault}; ${NAME_THE_COLUMNS}, or separate with semicolons`);
  }
  const [first, second] = numeric.map((column) => rows.map(({ cells }) => valueOf(cells[column])));
  const counts = first.every((value, row) => Number.isInteger(value) && value === first[0] + row);
  if (numeric.length > 3 && rows.length > 2 && counts && !second.every(Number.isInteger)) {
    throw faultAt(place, `the first numbers may be x or may count the rows; ${NAME_THE_COLUMNS}`);
  }
}

function triplesOf(columns: readonly number[]): number[][] {
  return columns.slice(2).map((_, at) => columns.slice(at, at + 3));
}

export function guessNames(rows: readonly Row[], delimiter: number): string[] {
  const width =
    delimiter === BLANKS ? rows[0].cells.length : Math.max(...rows.map((row) => row.cells.length));
  const names = new Array<string>(width).fill('');
  const hasNumbers = (column: number): boolean =>
    2 * rows.filter(({ cells }) => isNumber(cells[column] ?? '')).length >= rows.length;
  let rest = [...names.keys()].filter(hasNumbers);
  if (rest.length < 2) {
    throw faultAt(`line ${rows[0].line}`, `no two columns hold numbers; ${NAME_THE_COLUMNS}`);
  }
  refuseTwoReadings(rows, rest, delimiter);
  const take = (columns: readonly number[] | undefined, ...taken: string[]): void => {
    columns?.forEach((column, k) => (names[column] = taken[k]));
    rest = rest.filter((column) => !columns?.includes(column));
  };
  const valuesOf = (columns: number[]): number[][] =>
    rows.map(({ cells }) => columns.map((column) => valueOf(cells[column])));
  const isNormal = (columns: number[]): boolean => {
    const lengths = valuesOf(columns).map((vector) => Math.hypot(...vector));
    const known = lengths.filter((length) => length > 0);
    return known.length > 0 && known.every((length) => Math.abs(length - 1) < UNIT_SLACK);
  };
  const isColor = (columns: number[]): boolean => {
    const values = valuesOf(columns).flat();
    return values.every((x) => (x & 255) === x) || values.every((x) => x >= 0 && x <= 1);
  };

  take(rest.slice(0, 3), 'x', 'y', 'z');
  take(triplesOf(rest).find(isNormal), 'nx', 'ny', 'nz');
  const isOpaque = rest.length === 4 && valuesOf([rest[3]]).every(([alpha]) => alpha === 255);
  if (isOpaque && isColor(rest)) take(rest, 'r', 'g', 'b', 'a');
  if (rest.length <= 4) take(triplesOf(rest).findLast(isColor), 'r', 'g', 'b');
  if (rest.length === 1) take(rest, 'intensity');
  return names;
}
