import { faultAt } from '../io/failures.js';
import { quote } from '../text/characters.js';
import { BLANKS } from './cells.js';
import { NAME_THE_COLUMNS, guessNames } from './guess.js';
import { fieldNames, findAxes } from './names.js';
import { MOST_COLUMNS, isCount, isNumber, pointRows } from './sample.js';
import type { Row, Sample } from './sample.js';

/** What people and programs write for a number that is not known. */
export const NO_VALUE = /^(-|\?|#?n\/?a|null|none)?$/i;

export interface Layout {
  readonly delimiter: number;
  /** The field of each column. */
  readonly names: readonly string[];
  /** The columns of x, y and, if there is one, z. */
  readonly axes: readonly number[];
  /** Whether a column is text, even where a cell looks like a number. */
  readonly isText: readonly boolean[];
  /** Whether a lone whole number counts the points of a scan, as in PTS. */
  readonly hasCounts: boolean;
}

type Warn = (message: string) => void;

const show = ({ cells }: Row): string => quote(cells.join(' '));

/** The names in a header that is separated in another way than its data. */
function looseHeader({ preamble }: Sample, width: number): string[] | undefined {
  return preamble
    .map(({ cells }) => cells.join(' ').match(/[^\s,;|"#/]+/g) ?? [])
    .findLast((names) => names.length === width && findAxes(names));
}

/** Guessing would be wrong under a header whose names are not known. */
function checkTitles({ preamble, delimiter }: Sample, width: number, warn: Warn): void {
  const titles = preamble.filter((row) => !row.isComment && !isCount(row));
  if (titles.some(({ cells }) => /^ncols\b/i.test(cells[0]))) {
    throw faultAt('line 1', 'this is a grid of heights, not a list of points; export it as XYZ');
  }
  const last = titles.at(-1);
  if (!last) return;
  const place = `line ${last.line}`;
  const mayBeHeader = last.cells.length === width && last.numberCount === 0;
  if (mayBeHeader && width > 3 && delimiter !== BLANKS) {
    throw faultAt(
      place,
      `the header ${show(last)} has no x and y; give the coordinates those names`,
    );
  }
  if (mayBeHeader || last.numberCount >= Math.max(2, last.cells.length - 1)) {
    warn(`${place}, ${show(last)}, was taken for a title, and the first numbers for x, y and z`);
  }
}

function columnNames(sample: Sample, rows: readonly Row[], warn: Warn): readonly string[] {
  if (sample.header) return sample.header.cells;
  if (rows.length === 0) {
    const stray = sample.preamble.find((row) => !row.isComment && !isCount(row));
    if (!stray) return ['x', 'y', 'z'];
    const fault = `${show(stray)} is no point, and no row of numbers follows`;
    throw faultAt(`line ${stray.line}`, `${fault}; check the format, or ${NAME_THE_COLUMNS}`);
  }
  const width = rows[0].cells.length;
  const loose = looseHeader(sample, width);
  if (!loose) checkTitles(sample, width, warn);
  return loose ?? guessNames(rows, sample.delimiter);
}

export function layoutOf(sample: Sample, warn: Warn): Layout {
  const rows = pointRows(sample);
  const header = columnNames(sample, rows, warn);
  const place = `line ${(sample.header ?? rows.at(0))?.line ?? 1}`;
  if (header.length > MOST_COLUMNS) {
    throw faultAt(place, `a row has over ${MOST_COLUMNS} columns; export fewer`);
  }
  const axes = findAxes(header) ?? [];
  const repeated = axes.find((column) => header.lastIndexOf(header[column]) !== column);
  if (repeated !== undefined) {
    throw faultAt(place, `two columns are named ${quote(header[repeated])}; rename one`);
  }
  const names = fieldNames(header);
  const isWord = (cell = ''): boolean => !isNumber(cell) && !NO_VALUE.test(cell);
  // As numbers, 007 would lose its zeros, and 12-345 would be Fortran's 12e-345.
  const isCode = (name: string, cell = ''): boolean =>
    /^(0\d+|\d+[-+dD]\d+)$/.test(cell) && !/^(color_\d|intensity|classification)$/.test(name);
  const isText = names.map(
    (name, column) =>
      !axes.includes(column) &&
      rows.some(({ cells }) => isWord(cells[column]) || isCode(name, cells[column])),
  );
  const hasCounts = [...sample.preamble, ...sample.data.slice(0, 1)].some(isCount);
  return { delimiter: sample.delimiter, names, axes, isText, hasCounts };
}
