import { findAttribute, scratchName } from '@meshpipe/core/internal';
import type { Faces } from './faces.js';

export const DONE = 'done';

/** 1 for each corner that an earlier round is done with. */
export function doneCorners({ cells }: Faces): Uint8Array | undefined {
  return findAttribute(cells.cornerAttributes, scratchName(DONE))?.values as Uint8Array | undefined;
}
