// One table of a whole stream, in the spool. Slot v is that of vertex v, and the slots that no
// vertex owns follow in the order of their chunks.
import {
  NONE,
  addFields,
  createAttribute,
  gatherRows,
  scatterRows,
  type TypedArray,
} from '@meshpipe/core/internal';
import { Column, PAGE_ROWS, Sorter, pagesFor, type Job } from '@meshpipe/stream/internal';
import type { Layout } from '../surface/layouts.js';
import {
  AT_BORDER,
  FLAGS,
  NO_CORNER,
  checkEntryCount,
  linkTo,
  targetOf,
} from '../surface/links.js';
import { countLeftovers, facesInSlot } from '../surface/slots.js';
import { SEAM_WIDTH, type Census, type ChunkSlots } from './chunk-slots.js';
import { Scatter, columnSpec } from './scatter.js';
import { BLOCK_SLOTS } from './schema.js';
import { linkSeams } from './seams.js';

function placeOf(entry: number, slotNumbers: Uint32Array, slotSize: number): number {
  const slot = (entry / slotSize) | 0;
  return (slotNumbers[slot] - slot) * slotSize + entry;
}

function renumberLinks(entries: Uint32Array, slotNumbers: Uint32Array, slotSize: number): void {
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at];
    if (entry === NO_CORNER) continue;
    entries[at] = linkTo(placeOf(targetOf(entry), slotNumbers, slotSize), entry & FLAGS);
  }
}

function renumberSeams(seams: Float64Array, slotNumbers: Uint32Array, slotSize: number): void {
  const numberOf = (vertex: number): number => (vertex === NONE ? NONE : slotNumbers[vertex]);
  for (let at = 0; at < seams.length; at += SEAM_WIDTH) {
    seams[at] = numberOf(seams[at]);
    seams[at + 1] = placeOf(seams[at + 1], slotNumbers, slotSize);
    seams[at + 2] = numberOf(seams[at + 2]);
    seams[at + 3] = numberOf(seams[at + 3]);
  }
}

/** Slots of unused vertices: a shared one that no chunk gave a face stays so, or is patched. */
function placeholders(firstSlot: number, count: number, slotSize: number): Uint32Array {
  const entries = new Uint32Array(count * slotSize).fill(NO_CORNER);
  for (let at = 0; at < entries.length; at += slotSize) {
    entries[at] = linkTo(firstSlot * slotSize + at, AT_BORDER);
  }
  return entries;
}

function heightsOfBlocks(rows: Uint32Array, heights: Float64Array, slots: number): Float64Array {
  const blocks = new Float64Array(2 * Math.ceil(slots / BLOCK_SLOTS));
  for (let at = 0; at < blocks.length; at++) blocks[at] = at % 2 === 0 ? Infinity : -Infinity;
  for (let i = 0; i < rows.length; i++) {
    const at = 2 * Math.floor(rows[i] / BLOCK_SLOTS);
    blocks[at] = Math.min(blocks[at], heights[2 * i]);
    blocks[at + 1] = Math.max(blocks[at + 1], heights[2 * i + 1]);
  }
  return blocks;
}

export class GlobalTable {
  slotCount: number;
  census: Census = { cutEnds: 0, collapsedFaces: 0, usedVertices: 0, regularVertices: 0 };
  leftovers = { unmatchedFaces: 0, unpairedFaces: 0, placeholders: 0 };
  private readonly slots: Scatter;
  private readonly seams: Sorter;
  private faceCount = 0;

  constructor(
    private readonly job: Job,
    private readonly layout: Layout,
    private readonly vertexCount: number,
  ) {
    this.slotCount = vertexCount;
    const specs = [
      columnSpec('entries', 'uint32', layout.slotSize),
      columnSpec('heights', 'float64', 2),
    ];
    this.slots = new Scatter(job, specs);
    this.seams = new Sorter(job, SEAM_WIDTH);
  }

  /** It overwrites `chunk`. @returns The number that each of its slots has in the table. */
  add(chunk: ChunkSlots, vertexNumbers: Uint32Array): Uint32Array {
    const { entries, heights, kept, seams } = chunk;
    const { slotSize } = this.layout;
    const slotNumbers = new Uint32Array(entries.length / slotSize);
    slotNumbers.set(vertexNumbers);
    for (let slot = vertexNumbers.length; slot < slotNumbers.length; slot++) {
      slotNumbers[slot] = this.slotCount++;
    }
    checkEntryCount(this.slotCount * slotSize);
    renumberLinks(entries, slotNumbers, slotSize);
    renumberSeams(seams, slotNumbers, slotSize);
    const columns = [
      createAttribute('entries', slotSize, entries),
      createAttribute('heights', 2, heights),
    ];
    this.slots.add(gatherRows(slotNumbers, 1, kept), columns, kept);
    this.seams.add(seams);
    this.census = addFields(this.census, chunk.census);
    return slotNumbers;
  }

  /** The sections of the table, once every chunk is added. */
  async finish(): Promise<{ links: Column; heights: Column; facesBefore: Column }> {
    const { job, layout } = this;
    const patches = await this.linkSeams();
    const links = new Column(job, 'uint32', layout.slotSize);
    const heights = new Column(job, 'float64', 2);
    const facesBefore = new Column(job, 'uint32');
    for (let page = 0; page < pagesFor(this.slotCount); page++) {
      const first = page * PAGE_ROWS;
      const count = Math.min(PAGE_ROWS, this.slotCount - first);
      const entries = placeholders(first, count, layout.slotSize);
      const { rows, columns } = this.slots.page(page);
      scatterRows<TypedArray>(columns[0].values, layout.slotSize, rows, entries);
      for (let part = 0; part < layout.slotSize; part++) {
        const patch = patches.page(page * layout.slotSize + part);
        const target = entries.subarray(part * PAGE_ROWS);
        scatterRows<TypedArray>(patch.columns[0].values, 1, patch.rows, target);
      }
      links.append(entries);
      heights.append(heightsOfBlocks(rows, columns[1].values as Float64Array, count));
      this.countFaces(entries, facesBefore);
      const leftovers = countLeftovers(entries, layout, this.vertexCount - first);
      this.leftovers = addFields(this.leftovers, leftovers);
      await job.checkpoint();
    }
    this.slots.dispose();
    patches.dispose();
    return { links, heights, facesBefore };
  }

  private async linkSeams(): Promise<Scatter> {
    const patches = new Scatter(this.job, [columnSpec('entries', 'uint32', 1)]);
    for await (const rows of this.seams.grouped()) {
      const { places, entries } = linkSeams(rows, this.layout.slotSize, this.census);
      patches.add(places, [createAttribute('entries', 1, entries)]);
    }
    return patches;
  }

  private countFaces(entries: Uint32Array, facesBefore: Column): void {
    for (let slot = 0; slot < entries.length / this.layout.slotSize; slot++) {
      if (slot % BLOCK_SLOTS === 0) facesBefore.push(this.faceCount);
      this.faceCount += facesInSlot(entries, this.layout, slot);
    }
  }
}
