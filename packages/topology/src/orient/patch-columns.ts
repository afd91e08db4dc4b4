// What is known of a patch: a row of numbers, which add up over the chunks that hold part of it.
import type { ClassColumn } from '@meshpipe/stream/internal';

/** Its least cell number. */
export const ID = 0;
/** 1 if it is not orientable. */
export const TWISTED = 1;
export const FACES = 2;
/** The faces wound like the first one, less the others. */
export const VOTES = 3;
/** The faces that the caller has marked. */
export const MARKED = 4;
/** Its edges that have no other face. */
export const BOUNDARY = 5;
/** A checksum of the directed sides where it ends. It is 0 if they cancel, as on a closed one. */
export const RIM = 6;
/** Six times the volume, and how much of that may be rounding alone. */
export const VOLUME = 7;
export const VOLUME_NOISE = 8;
/** Its least z. */
export const FLOOR = 9;
/** How far the centres of its faces reach along each of `DIRECTIONS`. */
export const REACH = 10;
/** Close to +x, -x, +y, -y, +z and -z. */
export const DIRECTIONS = 6;

export const PATCH_COLUMNS: readonly ClassColumn[] = [
  ...([
    'least',
    'twisted',
    'sum',
    'signed',
    'sum',
    'sum',
    'signed',
    'signed',
    'sum',
    'min',
  ] as const),
  ...Array.from({ length: DIRECTIONS }, () => 'max' as const),
];

export const PATCH_WIDTH = PATCH_COLUMNS.length;

/** Here and below, `row` is where a patch's totals start. */
export function isClosed(totals: Float64Array, row: number): boolean {
  return totals[row + RIM] === 0 && totals[row + TWISTED] === 0;
}

/** Whether it has an inside. */
export function isSolid(totals: Float64Array, row: number): boolean {
  const hasVolume = Math.abs(totals[row + VOLUME]) > totals[row + VOLUME_NOISE];
  return hasVolume && isClosed(totals, row);
}
