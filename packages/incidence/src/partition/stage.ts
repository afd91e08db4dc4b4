import type { Duplex } from 'node:stream';
import {
  KeyIndex,
  blockLength,
  concatArrays,
  cornerOffsets,
  countVertices,
  sliceVertices,
  type CellBatch,
} from '@meshpipe/core/internal';
import {
  ListingBuilder,
  chunkListing,
  createStage,
  eachPage,
  joinRows,
  listChunks,
  typesOf,
  type Column,
  type Job,
  type Listing,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { SolidChecker } from '../solids/sound-stream.js';
import { linkEntities, numberSlots } from '../spooled/links.js';
import { BLOCK_ROWS, PairSorter } from '../spooled/relations.js';
import { cellSlicesOf } from '../spooled/slices.js';
import { topDimension } from '../tables/reference-cells.js';
import { spreadOverRows } from '../tables/rows.js';
import { FacetMaps, Unknowns, createReport } from './annotate.js';
import {
  MOST_PARTS,
  checkEnoughCells,
  checkPartitionOptions,
  needsEdgeNodes,
  type PartitionOptions,
  type PartitionReport,
} from './options.js';
import { assignSpooledParts, cellsWithParts, countTopCells } from './spooled-parts.js';
import { makeSpooledQuadratic } from './spooled-quadratic.js';

export interface PartitionStageOptions extends PartitionOptions, StageOptions {
  /** Called once, before the first chunk. */
  readonly onReport?: (report: PartitionReport) => void;
}

/** A listing whose cells have their parts, on its way into a builder. */
interface Division {
  readonly listing: Listing;
  readonly parts: number;
  readonly partOfCell: Column;
  readonly builder: ListingBuilder;
}

function addHolders(cells: CellBatch, partOf: Uint32Array, pairs: PairSorter): void {
  const parts = spreadOverRows(partOf, cornerOffsets(cells));
  // Most corners repeat a pair, and the sort need not see them.
  const seen = new KeyIndex(parts.length / 4);
  for (let corner = 0; corner < parts.length; corner++) {
    const vertex = cells.indices[corner];
    const known = seen.size;
    if (seen.add(vertex * MOST_PARTS + parts[corner]) === known) pairs.add(vertex, parts[corner]);
  }
}

async function addVertices(job: Job, division: Division): Promise<Unknowns> {
  const { listing, parts, partOfCell, builder } = division;
  const pairs = new PairSorter(job);
  for (const { cells, partOf } of cellsWithParts(listing, partOfCell)) {
    addHolders(cells, partOf, pairs);
    await job.checkpoint();
  }
  const { blocks } = await pairs.toRelation(listing.vertexCount);
  const unknowns = new Unknowns(blocks.borrow(), parts);
  let block = 0;
  for (const page of eachPage(listing.vertexPages)) {
    for (let start = 0; start < countVertices(page); start += BLOCK_ROWS) {
      const vertices = sliceVertices(page, start, start + BLOCK_ROWS);
      builder.addVertices(unknowns.annotate(vertices, blocks.get(block++)));
      await job.checkpoint();
    }
  }
  blocks.dispose();
  return unknowns;
}

async function addCells(job: Job, division: Division): Promise<FacetMaps> {
  const { listing, parts, partOfCell, builder } = division;
  const top = topDimension(typesOf(listing));
  function* queries() {
    for (const { cells, partOf } of cellsWithParts(listing, partOfCell)) {
      yield { cells, from: top, dimension: Math.max(0, top - 1), parts: partOf };
    }
  }
  const links = await linkEntities(job, queries(), listing.cornerCount);
  const table = await numberSlots(job, links, parts);
  const facets = new FacetMaps(parts, links.mostSlots, table.rows);
  const slices = cellSlicesOf(listing);
  const numbered = joinRows(job, table, links, ({ own, other }) => concatArrays([own, other]));
  let slice = 0;
  for await (const [{ starts, otherParts }, both] of numbered) {
    const cells = slices.get(slice++);
    const { cellCount } = builder;
    const partOf = partOfCell.slice(cellCount, cellCount + blockLength(cells)) as Uint32Array;
    const numbers = both.subarray(0, otherParts.length);
    const otherNumbers = both.subarray(otherParts.length);
    builder.addCells(facets.annotate(cells, partOf, { starts, numbers, otherParts, otherNumbers }));
  }
  links.dispose();
  table.dispose();
  return facets;
}

/** `partitionMesh` for a listing, which it consumes. The options have been checked. */
export async function partitionListing(
  job: Job,
  given: Listing,
  { parts, order, onReport }: PartitionStageOptions,
): Promise<Listing> {
  const cellCount = countTopCells(given);
  const isRaised = needsEdgeNodes(typesOf(given), order);
  checkEnoughCells(cellCount, parts);
  if (cellCount === 0 && given.vertexCount > 0) {
    job.warn('there are no cells to divide, so all points are in part 0');
  }
  const checker = new SolidChecker(job);
  const sound = await checker.listing(given);
  const partOfCell = await assignSpooledParts(job, sound, parts);
  const listing = isRaised ? await makeSpooledQuadratic(job, sound) : sound;
  // The facet maps of polyhedra are wide.
  const builder = new ListingBuilder(job, { shortensPages: true });
  const division = { listing, parts, partOfCell, builder };
  const unknowns = await addVertices(job, division);
  const facets = await addCells(job, division);
  listing.dispose();
  partOfCell.dispose();
  const { turnedCells } = checker;
  onReport?.({ ...createReport(cellCount, parts, unknowns, facets), turnedCells });
  return builder.finish(listing.metadata);
}

/** `partitionMesh` for a stream of any size. A `.pvtu` file gets a piece for each part. */
export function partition(options: PartitionStageOptions): Duplex {
  checkPartitionOptions(options);
  return createStage(options, async function* (chunks, job) {
    yield* chunkListing(job, await partitionListing(job, await listChunks(job, chunks), options));
  });
}
