import type { CellType } from '@meshpipe/core';
import { ListingBuilder, type Job } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { COUNT_TOO_LOW, CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { indicesIn, labelsIn, positionsIn, type NumberTable } from '../number-table.js';
import { quote } from '../text/characters.js';
import { Tokens } from '../text/tokens.js';
import { TYPE_OF_KEYWORD, orderOf } from './keywords.js';

/** Cells whose order of nodes is not fixed. Leaving them out would leave holes. */
const UNREAD_CELLS = /^[a-z]+[pq]\d(ordering)?$/;
const MOST_NAMED = 12;

class MeditReader {
  readonly builder: ListingBuilder;
  /** The keywords of the sections that were left out. */
  readonly skipped = new Set<string>();
  hasVertices = false;
  private readonly job: Job;
  private readonly tokens: Tokens;
  private dimension = 0;

  constructor(job: Job, tokens: Tokens) {
    this.job = job;
    this.tokens = tokens;
    this.builder = new ListingBuilder(job);
  }

  /** Reads a section, and gives the keyword after it. */
  async readSection(keyword: string): Promise<string | undefined> {
    const key = keyword.toLowerCase();
    const type = TYPE_OF_KEYWORD.get(key);
    if (type) await this.readCells(type);
    else if (key === 'vertices') await this.readVertices();
    else if (key === 'dimension') await this.readDimension();
    else if (key === 'meshversionformatted') await this.readCount();
    else return this.skip(keyword);
    const next = await this.tokens.next();
    if (typeof next !== 'number') return next;
    throw this.fault(`more numbers follow than ${keyword} declares, so ${COUNT_TOO_LOW}`);
  }

  private async skip(keyword: string): Promise<string | undefined> {
    if (UNREAD_CELLS.test(keyword.toLowerCase())) {
      throw this.fault(`${quote(keyword)} is not read; export the mesh with first-order cells`);
    }
    const next = await this.tokens.next();
    const isSection = next !== 0 && /^[a-z]\w*$/i.test(keyword);
    if (isSection && this.skipped.size < MOST_NAMED) this.skipped.add(quote(keyword));
    return typeof next === 'number' ? this.tokens.skipToWord() : next;
  }

  private async readDimension(): Promise<void> {
    this.dimension = await this.readCount();
    if (this.dimension === 2 || this.dimension === 3) return;
    throw this.fault(`the points have ${this.dimension} dimensions; project them to 2 or 3`);
  }

  private async readVertices(): Promise<void> {
    const { dimension } = this;
    if (dimension === 0) throw this.fault('no Dimension comes before Vertices; add it');
    if (this.hasVertices) throw this.fault('Vertices comes twice; join the two sections');
    for await (const table of this.tables(dimension + 1)) {
      const positions = positionsIn(table, 0, dimension);
      this.builder.addVertices({ positions, vertexAttributes: labelsIn(table, dimension) });
    }
    this.hasVertices = true;
  }

  private async readCells(type: CellType): Promise<void> {
    const order = orderOf(type);
    // The builder checks cells that come before their vertices.
    const count = this.hasVertices ? this.builder.vertexCount : Number.MAX_SAFE_INTEGER;
    for await (const table of this.tables(order.length + 1)) {
      const indices = indicesIn(table, 0, order, { first: 1, count });
      const cellAttributes = labelsIn(table, order.length);
      this.builder.addCells({ type, indices, cellAttributes, cornerAttributes: [] });
    }
  }

  /** A count, and that many rows. */
  private async *tables(width: number): AsyncGenerator<NumberTable> {
    const { tokens } = this;
    for (let left = await this.readCount(); left > 0;) {
      const all = await tokens.peek(width);
      const rows = Math.min(left, Math.floor(all.length / width));
      yield { values: all.subarray(0, rows * width), width, place: (at) => tokens.place(at) };
      tokens.skip(rows * width);
      left -= rows;
      await this.job.checkpoint();
    }
  }

  private async readCount(): Promise<number> {
    const [count] = await this.tokens.peek(1);
    this.tokens.skip(1);
    if (Number.isSafeInteger(count) && count >= 0) return count;
    throw this.fault(`${count} is not a count; correct that line`);
  }

  private fault(cause: string): Error {
    return faultAt(this.tokens.place(-1), cause);
  }
}

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  const tokens = new Tokens(job, reader);
  const medit = new MeditReader(job, tokens);
  const first = String((await tokens.next()) ?? '');
  if (!/^(MeshVersionFormatted|Dimension)$/i.test(first)) {
    const fault = `a Medit file starts with MeshVersionFormatted, and this one with ${quote(first)}`;
    throw faultAt(tokens.place(-1), `${fault}; check the format`);
  }
  let keyword: string | undefined = first;
  while (keyword !== undefined && keyword.toLowerCase() !== 'end') {
    keyword = await medit.readSection(keyword);
  }
  if (!medit.hasVertices) throw faultAt(tokens.place(-1), `there are no Vertices; ${CUT_SHORT}`);
  if (keyword === undefined) job.warn('the Medit file has no End, so it may have been cut short');
  if (medit.skipped.size > 0) {
    job.warn(`these Medit sections were left out: ${[...medit.skipped].join(', ')}`);
  }
  return { listing: medit.builder.finish() };
}
