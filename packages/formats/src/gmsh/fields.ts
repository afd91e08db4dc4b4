// $NodeData and $ElementData: rows of values under the tags of what they belong to.
import { blockLength, findAttribute, type TypedArray } from '@meshpipe/core/internal';
import { Column, PAGE_ROWS, Shelf, lookUp, mapPages } from '@meshpipe/stream/internal';
import type { Job, Listing, Pages } from '@meshpipe/stream/internal';
import { faultAt } from '../io/failures.js';
import { owning, withAttribute } from '../listing-views.js';
import { columns } from '../number-table.js';
import { quote } from '../text/characters.js';
import { needLine, readCountLine, checkCount, tables, unquote, type Source } from './source.js';
import { TagList } from './tags.js';

type Domain = 'vertex' | 'cell';

export const LARGEST_FIELD = 64;
const MOST_FIELDS = 1024;
const MOST_HEADER_LINES = 64;
/** All the fields of one page are in memory together. */
const MOST_PAGE_VALUES = 32 * PAGE_ROWS;

interface Field {
  readonly domain: Domain;
  readonly name: string;
  readonly size: number;
  /** Its places on the shelf. The partitions of a file each add some. */
  readonly tables: number[];
}

async function readHeaderLines(source: Source): Promise<string[]> {
  const count = await readCountLine(source);
  if (count > MOST_HEADER_LINES) {
    throw faultAt(source.place(), `a field cannot have ${count} tags; export the file again`);
  }
  const lines: string[] = [];
  while (lines.length < count) lines.push(await needLine(source));
  return lines;
}

/** The tags of each page of the listing. */
function tagPages(listing: Listing, domain: Domain, tags: TagList): Pages<Float64Array> {
  if (domain === 'vertex')
    return { length: listing.vertexPages.length, get: (page) => tags.page(page) };
  const { length } = listing.cellPages;
  const [starts, lengths] = [[0], mapPages(listing.cellPages, blockLength)];
  for (let page = 0; page < length; page++) starts.push(starts[page] + lengths.get(page));
  return { length, get: (page) => tags.slice(starts[page], starts[page + 1]) };
}

export class Fields {
  private readonly job: Job;
  private readonly shelf: Shelf<Float64Array>;
  private readonly fields = new Map<string, Field>();
  private readonly lost = new Set<string>();

  constructor(job: Job) {
    this.job = job;
    this.shelf = new Shelf(job);
  }

  async read(source: Source, domain: Domain): Promise<void> {
    const name = unquote((await readHeaderLines(source))[0] ?? '') || 'data';
    await readHeaderLines(source);
    const [step, size, count] = (await readHeaderLines(source)).map(Number);
    if (checkCount(source, size) === 0 || size > LARGEST_FIELD) {
      const fault = `${quote(name)} has ${size} values in a row, not 1 to ${LARGEST_FIELD}`;
      throw faultAt(source.place(), `${fault}; export the file without it`);
    }
    const key = JSON.stringify([domain, name, step, size]);
    if (!this.fields.has(key) && this.fields.size < MOST_FIELDS) {
      this.fields.set(key, { domain, name, size, tables: [] });
    }
    const field = this.fields.get(key);
    if (!field) this.lose(name);
    const layout = { firstType: 'int', type: 'double', width: 1 + size } as const;
    for await (const { values } of tables(source, layout, checkCount(source, count))) {
      if (field?.tables.push(this.shelf.length)) this.shelf.push(values);
      await this.job.checkpoint();
    }
  }

  /** Adds the fields of one domain as attributes. */
  async attach(mesh: Listing, domain: Domain, tags: TagList): Promise<Listing> {
    let listing = mesh;
    let room = MOST_PAGE_VALUES / Math.min(tags.count, PAGE_ROWS);
    let requests: Pages<Float64Array> | undefined;
    for (const field of this.fields.values()) {
      if (field.domain !== domain || tags.count === 0) continue;
      if ((room -= field.size) < 0) {
        this.lose(field.name);
        continue;
      }
      const pages = await this.align(field, (requests ??= tagPages(mesh, domain, tags)));
      let { name } = field;
      for (let copy = 2; findAttribute(listing.attributes[domain], name); copy++) {
        name = `${field.name}.${copy}`;
      }
      const blend = name === 'normal' ? 'normalize' : 'interpolate';
      const spec = { name, size: field.size, type: 'float64', blend } as const;
      const valuesOf = (_: unknown, page: number): TypedArray => pages.get(page);
      listing = owning(withAttribute(listing, domain, spec, valuesOf), pages);
    }
    return listing;
  }

  finish(): void {
    this.shelf.dispose();
    if (this.lost.size === 0) return;
    const names = [...this.lost].map(quote).join(', ');
    this.job.warn(`the Gmsh file has too many fields or time steps; left out are some of ${names}`);
  }

  private lose(name: string): void {
    if (this.lost.size < 8) this.lost.add(name);
  }

  /** The field's values for each request of tags, with zeros for a tag that it lacks. */
  private async align(field: Field, requests: Pages<Float64Array>): Promise<Shelf<TypedArray>> {
    const { job } = this;
    const { size } = field;
    const tags = new TagList(job, `rows of ${quote(field.name)}`);
    const values = new Column(job, 'float64', size);
    // Row 0 answers for the place NONE.
    values.append(new Float64Array(size));
    for (const table of this.shelf.borrow(field.tables)) {
      tags.add(columns(table, 1 + size, 0, 1));
      values.append(columns(table, 1 + size, 1, size));
      await job.checkpoint();
    }
    const rows = new Shelf<Float64Array>(job);
    for await (const places of tags.placesOf(requests)) rows.push(places.map((place) => place + 1));
    const aligned = new Shelf<TypedArray>(job);
    for await (const page of lookUp(job, values, rows)) aligned.push(page);
    for (const store of [tags, values, rows]) store.dispose();
    return aligned;
  }
}
