// How the point and cell data of a piece become attributes.
import { convertArray, createAttribute, type Attribute } from '@meshpipe/core/internal';
import { PAGE_ROWS, type Job } from '@meshpipe/stream/internal';
import { oneLine, quote } from '../text/characters.js';
import { findMisfit, isWideInteger, type Range } from './scalars.js';
import type { StoredArray } from './stored-array.js';

/** The part that a file says an array plays. */
export type Role = 'normal' | 'uv' | 'color';

export interface DataArray {
  readonly name: string;
  readonly role?: Role;
  readonly values: StoredArray;
}

/** Gives the attributes of rows `start` up to `end`. */
export type AttributeRows = (start: number, end: number) => Attribute[];

export const MOST_ATTRIBUTES = 1024;

const ROLE_SIZES: Readonly<Record<Role, readonly number[]>> = {
  normal: [3],
  uv: [2],
  color: [3, 4],
};
const INT32_RANGE: Range = [-(2 ** 31), 2 ** 31 - 1];
const EXACT_RANGE: Range = [-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];

/** A name of its own for each array. One with a role is named after it, unless that is taken. */
function namesOf(arrays: readonly DataArray[]): string[] {
  const taken = new Set(arrays.map(({ name }) => name));
  const given = new Set<string>();
  return arrays.map(({ name, role, values }) => {
    const fits = role && ROLE_SIZES[role].includes(values.spec.size);
    const stem = fits && !taken.has(role) && !given.has(role) ? role : oneLine(name) || 'data';
    let unique = stem;
    for (let n = 2; given.has(unique); n++) unique = `${stem}_${n}`;
    given.add(unique);
    return unique;
  });
}

async function fitsRange(job: Job, values: StoredArray, range: Range): Promise<boolean> {
  for (let start = 0; start < values.length; start += PAGE_ROWS) {
    const run = values.slice(start, Math.min(values.length, start + PAGE_ROWS));
    if (findMisfit(run as Float64Array, range) >= 0) return false;
    await job.checkpoint();
  }
  return true;
}

/** 64-bit integers become int32 where all of them fit, and float64 otherwise. */
export async function attributeRows(
  job: Job,
  arrays: readonly DataArray[],
  warn: (message: string) => void,
): Promise<AttributeRows> {
  const names = namesOf(arrays);
  const isNarrow: boolean[] = [];
  for (const { name, values } of arrays) {
    const isWide = isWideInteger(values.spec.scalar);
    isNarrow.push(isWide && (await fitsRange(job, values, INT32_RANGE)));
    if (isWide && !isNarrow.at(-1) && !(await fitsRange(job, values, EXACT_RANGE))) {
      warn(`the array ${quote(name)} has integers of over 53 bits, which are rounded to float64`);
    }
  }
  return (start, end) =>
    arrays.map(({ values }, i) => {
      const { size, scalar } = values.spec;
      const rows = values.slice(start * size, end * size);
      if (isNarrow[i]) return createAttribute(names[i], size, convertArray(rows, 'int32'));
      return createAttribute(names[i], size, rows, isWideInteger(scalar) ? 'inherit' : undefined);
    });
}
