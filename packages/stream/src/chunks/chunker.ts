// From a listing in any order to compact chunks, in fixed memory:
//  1. a sample of the vertices divides space into regions;
//  2. each cell goes to a bin in the region of its first corner;
//  3. each bin asks the pages of vertices for those that it uses;
//  4. each page answers, and so learns which of its vertices are shared and who holds them last;
//  5. each bin becomes a mesh and is cut into chunks.
import {
  blockLength,
  countCells,
  countVertices,
  range,
  type CellBatch,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { loadListing } from '../listing/in-memory.js';
import { eachPage, type Listing } from '../listing/listing.js';
import { Buckets } from '../spool/buckets.js';
import { Column, PAGE_ROWS } from '../spool/column.js';
import { joinRows } from '../spool/lookup.js';
import { runTasks, runTasksBorrowing } from '../tasks/run-tasks.js';
import { soleChunk, type Chunk } from './chunk.js';
import {
  assembleBin,
  firstCorners,
  locateVertices,
  requestVertices,
  sortCells,
  supplyVertices,
  type VertexRequest,
  type VertexSupply,
} from './chunker-tasks.js';
import { placeConstraints } from './constraints.js';
import { Regions, affordableChunkSize, createRegionSampler, leastElements } from './regions.js';
import { splitChunk } from './split.js';

/** Regions that hold about equal shares of a listing. */
export async function regionsOf(job: Job, listing: Listing): Promise<Regions> {
  const sampler = createRegionSampler(job.chunkSize);
  for (const page of eachPage(listing.vertexPages)) {
    sampler.offer(countVertices(page), page.positions, (vertex) => vertex);
    await job.checkpoint();
  }
  return new Regions(sampler, leastElements(listing), listing, job.chunkSize);
}

async function regionOfEachVertex(job: Job, listing: Listing, regions: Regions): Promise<Column> {
  function* inputs() {
    for (const { positions } of eachPage(listing.vertexPages)) {
      yield { partition: regions.partition, positions };
    }
  }
  const column = new Column(job, 'uint16');
  for await (const page of runTasksBorrowing(job, locateVertices, inputs())) column.append(page);
  return column;
}

async function binCells(job: Job, listing: Listing, regions: Regions): Promise<Buckets<CellBatch>> {
  const bins = new Buckets<CellBatch>(job);
  if (listing.cellCount === 0) return bins;
  const regionOfVertex = await regionOfEachVertex(job, listing, regions);
  const regionCount = regions.partition.planes.length;
  const advance = job.phase('sorting', 'cells', listing.cellCount);
  async function* inputs() {
    let firstNumber = 0;
    const located = joinRows(job, regionOfVertex, listing.cellPages, firstCorners);
    for await (const [cells, regionOf] of located) {
      yield { cells, firstNumber, regionOf: regionOf as Uint16Array, regionCount };
      firstNumber += blockLength(cells);
      advance(blockLength(cells));
    }
  }
  for await (const consignments of runTasksBorrowing(job, sortCells, inputs())) {
    for (const { region, elements, parcel } of consignments) {
      bins.addPacked(regions.place(region, elements), parcel);
    }
  }
  regionOfVertex.dispose();
  return bins;
}

async function binVertices(
  job: Job,
  listing: Listing,
  regions: Regions,
  cellBins: Buckets<CellBatch>,
): Promise<Buckets<VertexSupply>> {
  const pageCount = listing.vertexPages.length;
  const requestsOfPage = new Buckets<VertexRequest>(job);
  function* askers() {
    for (const [bin, cells] of cellBins.borrow(regions.bins())) yield { bin, cells, pageCount };
  }
  for await (const requests of runTasksBorrowing(job, requestVertices, askers())) {
    requestsOfPage.addAll(requests);
  }

  const bins = new Buckets<VertexSupply>(job);
  const advance = job.phase('sorting', 'vertices', listing.vertexCount);
  function* suppliers() {
    for (const [page, requests] of requestsOfPage.borrow(range(0, pageCount))) {
      const vertices = listing.vertexPages.get(page);
      yield { vertices, firstNumber: page * PAGE_ROWS, requests, partition: regions.partition };
      advance(countVertices(vertices));
    }
  }
  for await (const { requested, unused } of runTasksBorrowing(job, supplyVertices, suppliers())) {
    bins.addAll(requested);
    for (const { region, elements, parcel } of unused) {
      bins.addPacked(regions.place(region, elements), parcel);
    }
  }
  requestsOfPage.dispose();
  return bins;
}

async function* chunkOutOfCore(job: Job, listing: Listing): AsyncGenerator<Chunk> {
  const regions = await regionsOf(job, listing);
  const cellBins = await binCells(job, listing, regions);
  const vertexBins = await binVertices(job, listing, regions, cellBins);
  listing.dispose();

  function* inputs() {
    let firstFreeKey = listing.vertexCount;
    for (const [bin, cells] of cellBins.borrow(regions.bins())) {
      for (const [, supplies] of vertexBins.borrow([bin])) {
        yield { cells, supplies, chunkSize: regions.chunkSize, firstFreeKey };
        // There are fewer vertices than bytes.
        firstFreeKey += supplies.length;
      }
    }
    cellBins.dispose();
    vertexBins.dispose();
  }
  const advance = job.phase('chunking', 'cells', listing.cellCount);
  let { metadata }: Partial<Listing> = listing;
  for await (const chunks of runTasks(job, assembleBin, inputs())) {
    for (const chunk of chunks) {
      advance(countCells(chunk.mesh));
      yield { ...chunk, mesh: { ...chunk.mesh, metadata } };
      metadata = undefined;
    }
  }
}

/** The listing as a stream of chunks that carry its order. It consumes the listing. */
export async function* chunkListing(job: Job, listing: Listing): AsyncGenerator<Chunk> {
  if (leastElements(listing) > affordableChunkSize(job.chunkSize, listing)) {
    return yield* placeConstraints(job, chunkOutOfCore(job, listing), listing, job.chunkSize);
  }
  const mesh = loadListing(listing, { numbered: true });
  listing.dispose();
  yield* splitChunk(soleChunk(mesh), { chunkSize: job.chunkSize, firstFreeKey: 0 });
}
