import {
  countCells,
  countVertices,
  indicesWhere,
  range,
  selectVertices,
  type CellBatch,
  type Metadata,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Chunk } from '../chunks/chunk.js';
import { VertexNumbering } from '../chunks/numbering.js';
import type { Job } from '../job.js';
import { peek, type Sequence } from '../sequences.js';
import { Buckets } from '../spool/buckets.js';
import { pagesFor } from '../spool/column.js';
import { runTasksBorrowing } from '../tasks/run-tasks.js';
import { ListingBuilder } from './listing-builder.js';
import type { Listing } from './listing.js';
import {
  orderCellPage,
  orderVertexPage,
  sortChunkByNumber,
  withGlobalIndices,
} from './order-tasks.js';

async function addInStreamOrder(job: Job, chunks: Sequence<Chunk>, builder: ListingBuilder) {
  const numbering = new VertexNumbering(job);
  for await (const chunk of chunks) {
    const { numbers, owned } = numbering.next(chunk);
    builder.addVertices(selectVertices(chunk.mesh, indicesWhere(owned)));
    for (const block of chunk.mesh.cells) builder.addCells(withGlobalIndices(block, numbers));
    await job.checkpoint();
  }
}

async function addInSourceOrder(job: Job, chunks: Sequence<Chunk>, builder: ListingBuilder) {
  const numbering = new VertexNumbering(job);
  const vertexPages = new Buckets<Vertices>(job);
  const cellPages = new Buckets<CellBatch>(job);
  let cellCount = 0;
  async function* inputs() {
    for await (const chunk of chunks) {
      cellCount += countCells(chunk.mesh);
      const { owned } = numbering.next(chunk);
      if (countVertices(chunk.mesh) > 0) yield { mesh: chunk.mesh, owned };
    }
  }
  for await (const { vertices, cells } of runTasksBorrowing(job, sortChunkByNumber, inputs())) {
    vertexPages.addAll(vertices);
    cellPages.addAll(cells);
  }

  function* pages<T>(buckets: Buckets<T>, total: number) {
    for (const [page, parts] of buckets.borrow(range(0, pagesFor(total)))) {
      yield { parts, page, total };
    }
    buckets.dispose();
  }
  const vertexInputs = pages(vertexPages, numbering.count);
  for await (const page of runTasksBorrowing(job, orderVertexPage, vertexInputs)) {
    builder.addVertices(page);
  }
  const advance = job.phase('restoring order', 'cells', cellCount);
  for await (const page of runTasksBorrowing(job, orderCellPage, pages(cellPages, cellCount))) {
    const before = builder.cellCount;
    builder.addCells(page);
    advance(builder.cellCount - before);
  }
}

/** A stream as a listing: in its source's order if it carries one, or else in its own. */
export async function listChunks(job: Job, chunks: Sequence<Chunk>): Promise<Listing> {
  const builder = new ListingBuilder(job);
  const [first, all] = await peek(chunks);
  const metadata: Metadata | undefined = first?.mesh.metadata;
  if (first?.mesh.vertexNumbers) await addInSourceOrder(job, all, builder);
  else await addInStreamOrder(job, all, builder);
  return builder.finish(metadata);
}
