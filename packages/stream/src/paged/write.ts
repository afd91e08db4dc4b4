import { bytesOf } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { pagesFor, type Table } from '../spool/column.js';
import { encodeFrame } from '../wire/frames.js';
import { metadataFields } from '../wire/schema.js';
import {
  CHECKSUM_BYTES,
  FORMAT_VERSION,
  MAGIC,
  OPENING_BYTES,
  PAGE_BYTES,
  bytesIn,
  checksumOfPage,
  type PagedHeader,
} from './layout.js';

export interface PagedContent extends Omit<PagedHeader, 'sections'> {
  readonly sections: ReadonlyMap<string, Table>;
}

function withChecksums(bytes: Uint8Array, firstPage: number): Uint8Array {
  const stored = Buffer.alloc(bytes.length + CHECKSUM_BYTES * Math.ceil(bytes.length / PAGE_BYTES));
  for (let page = firstPage, from = 0, to = 0; from < bytes.length; page++, from += PAGE_BYTES) {
    const part = bytes.subarray(from, from + PAGE_BYTES);
    stored.set(part, to);
    to = stored.writeUInt32LE(checksumOfPage(part, page), to + part.length);
  }
  return stored;
}

/** The bytes of a packed file. */
export async function* encodePagedFile(
  job: Job,
  { structure, metadata, fields, sections: tables }: PagedContent,
): AsyncGenerator<Uint8Array> {
  const opening = Buffer.concat([MAGIC], OPENING_BYTES);
  opening.writeUInt32LE(FORMAT_VERSION, MAGIC.length);
  yield opening;
  const sections = [...tables].map(([name, { type, size, rows }]) => ({ name, type, size, rows }));
  yield* encodeFrame({ structure, metadata: metadataFields(metadata), fields, sections });

  const total = sections.reduce((sum, section) => sum + bytesIn(section), 0);
  const advance = job.phase('writing', 'bytes', total);
  let page = 0;
  for (const table of tables.values()) {
    // Every part of a table but its last is a whole number of pages.
    for (let part = 0; part < pagesFor(table.rows); part++) {
      const bytes = bytesOf(table.page(part));
      yield withChecksums(bytes, page);
      page += Math.ceil(bytes.length / PAGE_BYTES);
      advance(bytes.length);
      await job.checkpoint();
    }
  }
}
