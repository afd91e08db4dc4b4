import type { Metadata } from '@meshpipe/core';
import { ListingBuilder, type Job, type Listing } from '@meshpipe/stream/internal';
import { settleColors, writtenColors } from '../colors.js';

import type { MeshSource } from '../format.js';
import { faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { Labeller } from '../labels.js';
import { parseBlocks } from '../text/blocks.js';
import { BACKSLASH } from '../text/characters.js';
import { parseObjBlock, type ObjBlock } from './parse.js';
import { CornerTable, References } from './references.js';
import { CORNER_TABLES, MATERIAL_LIBRARY, NAMING_STATEMENTS } from './statements.js';

const MOST_LIBRARIES = 1024;
const MOST_SKIPPED = 8;

/** Joins the blocks of a file, which each know only their own lines. */
class Assembler {
  private readonly job: Job;
  private readonly builder: ListingBuilder;
  private readonly vertices = new References('v');
  private readonly tables: readonly CornerTable[];
  private readonly labellers = NAMING_STATEMENTS.map(({ attribute }) => new Labeller(attribute));
  private readonly libraries = new Set<string>();
  /** With the first line of each. */
  private readonly skipped = new Map<string, number>();
  private hasAlpha = false;

  constructor(job: Job) {
    this.job = job;
    this.builder = new ListingBuilder(job);
    this.tables = CORNER_TABLES.map((kind) => new CornerTable(job, kind));
  }

  add(block: ObjBlock, firstLine: number): void {
    const { builder, skipped } = this;
    const { positions, colors, cellCount, shapes, namings } = block;
    const indices = this.vertices.resolve(block.indices[0], builder.vertexCount, firstLine);

    const cellAttributes = this.labellers.flatMap((labeller, i) =>
      labeller.label(cellCount, namings[i], firstLine),
    );
    const cornerAttributes = this.tables.flatMap((table, i) =>
      table.add(block.tables[i], block.indices[i + 1], firstLine),
    );
    builder.addCells({ ...shapes, indices, cellAttributes, cornerAttributes });
    builder.addVertices({
      positions,
      vertexAttributes: colors.length > 0 ? [writtenColors(colors)] : [],
    });
    this.hasAlpha ||= block.hasAlpha;
    for (const library of block.libraries) if (library) this.libraries.add(library);
    if (this.libraries.size > MOST_LIBRARIES) {
      throw faultAt(
        `line ${firstLine}`,
        `over ${MOST_LIBRARIES} material libraries follow; join them`,
      );
    }
    for (const { what, line } of block.skipped) {
      if (skipped.size < MOST_SKIPPED && !skipped.has(what)) skipped.set(what, firstLine + line);
    }
  }

  async finish(): Promise<Listing> {
    const { job, builder } = this;
    this.vertices.check(builder.vertexCount);
    for (const [what, line] of builder.vertexCount === 0 ? this.skipped : []) {
      throw faultAt(
        `line ${line}`,
        `${what} is not known, and there is no vertex; check the format`,
      );
    }
    const skipped = Array.from(this.skipped, ([what, line]) => `${what} (line ${line})`);
    if (skipped.length > 0) job.warn(`a mesh has no place for ${skipped.join('; ')}`);
    let listing = await settleColors(job, builder.finish(this.metadata()), 'vertex', this.hasAlpha);
    for (const table of this.tables) listing = await table.attach(listing);
    return listing;
  }

  private metadata(): Metadata {
    const labels = this.labellers.flatMap(({ names }) => names);
    const assets = Array.from(this.libraries, (name) => ({ kind: MATERIAL_LIBRARY, name }));
    return { ...(labels.length > 0 && { labels }), ...(assets.length > 0 && { assets }) };
  }
}

const isNotContinued = (text: Uint8Array, end: number): boolean => text[end - 1] !== BACKSLASH;

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  const assembler = new Assembler(job);
  const blocks = parseBlocks(job, reader, parseObjBlock, { mayCut: isNotContinued });
  for await (const [block, firstLine] of blocks) assembler.add(block, firstLine);
  return { listing: await assembler.finish() };
}
