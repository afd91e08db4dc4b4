import { MeshpipeError } from '@meshpipe/core';
import { CELL_ENCODERS } from '../cells/encoders.js';

export interface CompressOptions {
  /** For connectivity. Cells of a type that it does not code get their default, `cut-border`. */
  readonly codec?: string;
  /** Rounds positions to 2^bits points along the longest side of the mesh's box. From 1 to 30. */
  readonly bits?: number;
  /** Rounds float attributes, but not labels, to at most 2^bits steps over their range. */
  readonly attributeBits?: number;
  /** Keeps every bit. That is the default, so this only forbids the two options above. */
  readonly lossless?: boolean;
  /** Keeps the order of the vertices and the cells, and the first corner of each cell. */
  readonly keepOrder?: boolean;
  /** Adds the bits of each part, and their bounds, to the report. */
  readonly stats?: boolean;
}

const MOST_BITS = 30;

function checkBits(flag: string, bits: number | undefined, lossless?: boolean): void {
  if (bits === undefined) return;
  if (!Number.isInteger(bits) || bits < 1 || bits > MOST_BITS) {
    throw new MeshpipeError(
      'usage',
      `${flag} must be a whole number from 1 to ${MOST_BITS}, not ${bits}`,
    );
  }
  if (lossless) throw new MeshpipeError('usage', `${flag} rounds, so it cannot go with --lossless`);
}

/** Checks the options, and leaves out all others. */
export function resolveCompression(options: CompressOptions): CompressOptions {
  const { codec, bits, attributeBits, lossless, keepOrder, stats } = options;
  checkBits('--bits', bits, lossless);
  checkBits('--attribute-bits', attributeBits, lossless);
  const names = new Set([...Object.values(CELL_ENCODERS).flatMap(Object.keys), 'plain']);
  if (codec !== undefined && !names.has(codec)) {
    const known = 'cut-border, edgebreaker, grow-fold or a variant in docs/codecs.md';
    throw new MeshpipeError('usage', `--codec must be ${known}, not "${codec}"`);
  }
  return { codec, bits, attributeBits, keepOrder, stats };
}
