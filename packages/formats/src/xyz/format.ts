import type { Format, Likeness } from '../format.js';
import type { Input } from '../io/input.js';
import { isText } from '../text/characters.js';
import { isCount, pointRows, takeSample } from './sample.js';

const SAMPLE_BYTES = 8192;

function recognize({ head, size }: Pick<Input, 'head' | 'size'>): Likeness {
  const start = head.subarray(0, SAMPLE_BYTES);
  if (!isText(start)) return 'no';
  const sample = takeSample(start, size === start.length);
  const rows = pointRows(sample);
  const others = sample.data.filter((row) => !row.isComment && !isCount(row));
  const titles = sample.preamble.filter((row) => !row.isComment && !isCount(row));
  const hasHeader = sample.header !== undefined;
  if (rows.length === 0) return hasHeader && others.length === 0 ? 'possible' : 'no';
  if (hasHeader && titles.some(({ line }) => line === sample.header?.line)) return 'sure';
  const isTable = others.every((row) => row.cells.length === rows[0].cells.length);
  if (!isTable || titles.length > 2) return 'no';
  // The other formats that start with numbers start with whole ones, which count something.
  const isPlain = rows[0].numberCount === rows[0].cells.length && titles.length === 0;
  const hasFractions = rows[0].cells.some((cell) => /\d[.,]\d/.test(cell));
  const isCounted = sample.preamble.some(isCount);
  return isPlain && hasFractions && !isCounted ? 'sure' : 'possible';
}

const loadReader: Format['loadReader'] = () => import('./read.js');

export const xyz: Format = {
  name: 'xyz',
  extensions: ['.xyz', '.xyzn', '.xyzrgb', '.txt', '.asc'],
  recognize,
  loadReader,
  loadWriter: async () => (await import('./write.js')).xyzWriter,
};

/** One reader serves all three, so the content needs only one test. */
export const csv: Format = {
  name: 'csv',
  extensions: ['.csv'],
  recognize: () => 'no',
  loadReader,
  loadWriter: async () => (await import('./write.js')).csvWriter,
};

export const pts: Format = {
  name: 'pts',
  extensions: ['.pts'],
  recognize: () => 'no',
  loadReader,
};
