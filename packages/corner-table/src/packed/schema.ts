// What SQuad and SOT store in a packed file. See docs/formats/mpk.md.
import type { ValueFields } from '@meshpipe/stream/internal';

export const STRUCTURES = ['squad', 'sot'] as const;

export type PackStructure = (typeof STRUCTURES)[number];

/** The slots that one row of `heights` and of `facesBefore` describes: a page of SQuad. */
export const BLOCK_SLOTS = 256;

export interface TableFields extends ValueFields {
  readonly triangles: number;
}
