import {
  MeshpipeError,
  allocate,
  bytesOf,
  scalarBytes,
  viewAs,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import {
  CHECKSUM_BYTES,
  PAGE_BYTES,
  STORED_PAGE_BYTES,
  bytesIn,
  checksumOfPage,
  type SectionShape,
} from './layout.js';

/** Bytes that can be read at any position. */
export interface RandomSource {
  readonly length: number;
  /** Fills `target`. */
  read(position: number, target: Uint8Array): void;
}

/** The pages in one read of a long stretch. */
const RUN_PAGES = 32;

/** Direct-mapped: page p has slot p mod capacity, so a file that fits is never read twice. */
export class PageCache {
  /** Pages that came from the file, each as often as it did. */
  reads = 0;
  readonly bytes: Uint8Array;
  /** The page in each slot, plus one. */
  readonly tags: Uint32Array;
  private readonly source: RandomSource;
  private readonly stored = Buffer.alloc(RUN_PAGES * STORED_PAGE_BYTES);

  constructor(source: RandomSource, capacity: number) {
    this.source = source;
    this.bytes = new Uint8Array(capacity * PAGE_BYTES);
    this.tags = new Uint32Array(capacity);
  }

  /** Reads and checks up to RUN_PAGES pages, with `length` bytes in all. They are valid briefly. */
  *fetch(position: number, firstPage: number, length: number): Generator<Uint8Array> {
    const count = Math.ceil(length / PAGE_BYTES);
    const stored = this.stored.subarray(0, length + count * CHECKSUM_BYTES);
    this.source.read(position, stored);
    this.reads += count;
    for (let i = 0, at = 0; i < count; i++, at += STORED_PAGE_BYTES) {
      const end = Math.min(at + PAGE_BYTES, stored.length - CHECKSUM_BYTES);
      const page = stored.subarray(at, end);
      if (checksumOfPage(page, firstPage + i) !== stored.readUInt32LE(end)) {
        const fault = `the page at byte ${position + at} is damaged: its checksum does not match`;
        throw new MeshpipeError('input', `${fault}; copy or pack the file again`);
      }
      yield page;
    }
  }
}

/** An array in a packed file. Single values go through the cache, and long stretches past it. */
export class Section implements SectionShape {
  readonly type: ScalarType;
  readonly size: number;
  readonly rows: number;
  /** In values. */
  readonly length: number;
  private readonly cache: PageCache;
  private readonly position: number;
  private readonly firstPage: number;
  private readonly cached: TypedArray;
  private readonly valuesPerPage: number;

  constructor(shape: SectionShape, cache: PageCache, position: number, firstPage: number) {
    this.type = shape.type;
    this.size = shape.size;
    this.rows = shape.rows;
    this.length = shape.rows * shape.size;
    this.cache = cache;
    this.position = position;
    this.firstPage = firstPage;
    this.valuesPerPage = PAGE_BYTES / scalarBytes(shape.type);
    this.cached = viewAs(shape.type, cache.bytes.buffer, 0, cache.tags.length * this.valuesPerPage);
  }

  get(index: number): number {
    this.check(index, this.length);
    const { valuesPerPage } = this;
    const page = Math.floor(index / valuesPerPage);
    return this.cached[(this.slotOf(page) - page) * valuesPerPage + index];
  }

  /** A copy of some rows, bit for bit. */
  gather(rows: Uint32Array): TypedArray {
    const values = allocate(this.type, rows.length * this.size);
    const [from, to] = [this.cache.bytes, bytesOf(values)];
    const rowBytes = this.size * values.BYTES_PER_ELEMENT;
    for (let i = 0, filled = 0; i < rows.length; i++) {
      this.check(rows[i], this.rows);
      for (let at = rows[i] * rowBytes, end = at + rowBytes; at < end;) {
        const page = Math.floor(at / PAGE_BYTES);
        const shift = (this.slotOf(page) - page) * PAGE_BYTES;
        const stop = Math.min(end, (page + 1) * PAGE_BYTES);
        while (at < stop) to[filled++] = from[shift + at++];
      }
    }
    return values;
  }

  /** A copy of rows `start` up to `end`. */
  slice(start: number, end: number): TypedArray {
    const values = allocate(this.type, (end - start) * this.size);
    if (end > start) this.check(end - 1, this.rows);
    const target = bytesOf(values);
    const first = start * this.size * values.BYTES_PER_ELEMENT;
    const endPage = Math.ceil((first + target.length) / PAGE_BYTES);
    for (let page = Math.floor(first / PAGE_BYTES); page < endPage;) {
      for (const bytes of this.fetch(page, Math.min(RUN_PAGES, endPage - page))) {
        const at = page++ * PAGE_BYTES - first;
        target.set(bytes.subarray(Math.max(0, -at), target.length - at), Math.max(0, at));
      }
    }
    return values;
  }

  private check(index: number, limit: number): void {
    if (index >= 0 && index < limit) return;
    const fault = `an index points outside the array at byte ${this.position}`;
    throw new MeshpipeError('input', `the file is damaged: ${fault}; pack the mesh again`);
  }

  private slotOf(page: number): number {
    const { tags } = this.cache;
    const slot = (this.firstPage + page) % tags.length;
    if (tags[slot] !== this.firstPage + page + 1) this.load(page, slot);
    return slot;
  }

  private load(page: number, slot: number): void {
    for (const bytes of this.fetch(page, 1)) this.cache.bytes.set(bytes, slot * PAGE_BYTES);
    this.cache.tags[slot] = this.firstPage + page + 1;
  }

  private fetch(page: number, count: number): Generator<Uint8Array> {
    const length = Math.min(count * PAGE_BYTES, bytesIn(this) - page * PAGE_BYTES);
    const position = this.position + page * STORED_PAGE_BYTES;
    return this.cache.fetch(position, this.firstPage + page, length);
  }
}
