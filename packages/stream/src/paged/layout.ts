// The container of docs/formats/mpk.md: a header frame, then arrays in pages with checksums.
import { crc32 } from 'node:zlib';
import { scalarBytes, type Metadata, type ScalarType } from '@meshpipe/core/internal';

export const MAGIC = Buffer.from('\x89MPACK\r\n', 'latin1');
export const FORMAT_VERSION = 1;
export const OPENING_BYTES = MAGIC.length + 4;
export const PAGE_BYTES = 4096;
export const CHECKSUM_BYTES = 4;
export const STORED_PAGE_BYTES = PAGE_BYTES + CHECKSUM_BYTES;

export interface SectionShape {
  readonly type: ScalarType;
  /** The values in a row. */
  readonly size: number;
  readonly rows: number;
}

export interface PagedHeader {
  /** Says what the fields and the sections are. */
  readonly structure: string;
  readonly metadata: Metadata;
  readonly fields: object;
  readonly sections: readonly (SectionShape & { readonly name: string })[];
}

export const bytesIn = ({ type, size, rows }: SectionShape): number =>
  rows * size * scalarBytes(type);

export const pagesIn = (shape: SectionShape): number => Math.ceil(bytesIn(shape) / PAGE_BYTES);

/** It starts from the page's number, so that a page in the wrong place fails too. */
export const checksumOfPage = (bytes: Uint8Array, page: number): number => crc32(bytes, page >>> 0);

/** Whether these first bytes of a file are those of a packed mesh. */
export function startsLikePagedFile(head: Uint8Array): boolean {
  return Buffer.compare(head.subarray(0, MAGIC.length), MAGIC) === 0;
}
