import { MeshpipeError, isScalarType, type Metadata } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { ByteReader } from '../wire/byte-reader.js';
import { readFrame } from '../wire/frames.js';
import { metadataFields, validateMetadata } from '../wire/schema.js';
import {
  CHECKSUM_BYTES,
  FORMAT_VERSION,
  MAGIC,
  OPENING_BYTES,
  PAGE_BYTES,
  bytesIn,
  pagesIn,
  startsLikePagedFile,
  type PagedHeader,
  type SectionShape,
} from './layout.js';
import { PageCache, Section, type RandomSource } from './section.js';

/** The main thread's own share pays for these. */
const FEWEST_CACHED_PAGES = 16;

export const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

export function damagedHeader(cause: string): MeshpipeError {
  return new MeshpipeError('input', `its header is damaged: ${cause}; copy or pack the file again`);
}

function cutShort(length: number, expected = ''): MeshpipeError {
  const fault = `it ends at byte ${length}${expected}: the file was cut short`;
  return new MeshpipeError('input', `${fault}; copy or pack it again`);
}

function readerOf(source: RandomSource): ByteReader {
  let position = 0;
  return new ByteReader(async (target) => {
    if (position + target.length > source.length) throw cutShort(source.length, ', in its header');
    source.read(position, target);
    position += target.length;
    return target.length;
  });
}

function checkOpening(opening: Buffer): void {
  if (!startsLikePagedFile(opening)) {
    throw new MeshpipeError('input', 'this is not a packed mesh: its first bytes are wrong');
  }
  const version = opening.readUInt32LE(MAGIC.length);
  if (version === FORMAT_VERSION) return;
  const advice = version > FORMAT_VERSION ? 'upgrade meshpipe' : 'it is damaged';
  const fault = `it has format version ${version}, and this meshpipe reads ${FORMAT_VERSION}`;
  throw new MeshpipeError('input', `${fault}; ${advice}`);
}

function checkHeader(frame: unknown): PagedHeader {
  try {
    const { structure, metadata: stored, fields, sections } = frame as PagedHeader;
    const metadata = metadataFields(stored);
    validateMetadata(metadata);
    const areSound = sections.every(
      ({ name, type, size, rows }) =>
        typeof name === 'string' && isScalarType(type) && isCount(size - 1) && isCount(rows),
    );
    if (areSound && typeof structure === 'string' && fields instanceof Object) {
      return { structure, metadata, fields, sections };
    }
  } catch {
    // Its checksum was sound, so another program wrote it with another shape.
  }
  throw damagedHeader('a field is missing or of the wrong type');
}

/** A packed file, read in place through a bounded cache. Every page is checked when it is read. */
export class PagedFile {
  readonly structure: string;
  readonly metadata: Metadata;
  /** As they were stored: the structure checks them. */
  readonly fields: object;
  readonly pageCount: number;
  private readonly cache: PageCache;
  private readonly sections = new Map<string, Section>();

  private constructor(header: PagedHeader, start: number, cache: PageCache) {
    this.structure = header.structure;
    this.metadata = header.metadata;
    this.fields = header.fields;
    this.cache = cache;
    let [position, page] = [start, 0];
    for (const shape of header.sections) {
      this.sections.set(shape.name, new Section(shape, cache, position, page));
      position += bytesIn(shape) + CHECKSUM_BYTES * pagesIn(shape);
      page += pagesIn(shape);
    }
    this.pageCount = page;
  }

  /** Reads the header alone. @param cacheBytes Default: a quarter of the memory that is free. */
  static async open(job: Job, source: RandomSource, cacheBytes?: number): Promise<PagedFile> {
    const reader = readerOf(source);
    checkOpening(Buffer.from(await reader.read(OPENING_BYTES)));
    const header = checkHeader(await readFrame(job, reader));
    const sum = (count: (shape: SectionShape) => number): number =>
      header.sections.reduce((total, shape) => total + count(shape), 0);
    const length = reader.position + sum(bytesIn) + CHECKSUM_BYTES * sum(pagesIn);
    if (source.length < length) throw cutShort(source.length, ` of ${length}`);
    if (source.length > length) {
      const fault = `more follows its end at byte ${length}`;
      throw new MeshpipeError('input', `${fault}; to join packed files, use merge`);
    }
    const allowed = Math.floor((cacheBytes ?? job.engine.budget.available / 4) / PAGE_BYTES);
    const capacity = Math.max(FEWEST_CACHED_PAGES, Math.min(sum(pagesIn), allowed));
    job.reserve((capacity - FEWEST_CACHED_PAGES) * PAGE_BYTES, 'the cache of pages');
    return new PagedFile(header, reader.position, new PageCache(source, capacity));
  }

  get pagesRead(): number {
    return this.cache.reads;
  }

  has(name: string): boolean {
    return this.sections.has(name);
  }

  /** @throws MeshpipeError if it is missing, or differs from `expected`. */
  section(name: string, expected: Partial<SectionShape>): Section {
    const section = this.sections.get(name);
    const keys = Object.keys(expected) as (keyof SectionShape)[];
    if (section && keys.every((key) => section[key] === expected[key])) return section;
    throw damagedHeader(`the section ${JSON.stringify(name)} is missing or has the wrong shape`);
  }
}
