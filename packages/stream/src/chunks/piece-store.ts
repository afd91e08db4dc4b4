import {
  NONE,
  blockLength,
  countCells,
  fixedCorners,
  largestIndex,
  unusedVertices,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import type { MeshTotals } from '../listing/listing.js';
import { Tally } from '../listing/tally.js';
import type { Sequence } from '../sequences.js';
import { Shelf } from '../spool/shelf.js';
import { soleChunk, type Chunk, type Piece } from './chunk.js';
import { VertexCounter } from './numbering.js';
import { createRegionSampler } from './regions.js';
import type { Sampler } from './sampler.js';

/** Pieces in the spool, with what it takes to replay them or to cut them anew. */
export class PieceStore<P extends Piece = Piece> {
  /** Without their metadata. */
  readonly pieces: Shelf<P>;
  readonly sampler: Sampler;
  metadata: Metadata | undefined;
  /** Cells and unused vertices. */
  elements = 0;
  largestPiece = 0;
  /** No piece has this key or a larger one. */
  firstFreeKey = 0;
  private readonly tally = new Tally();
  private readonly counter: VertexCounter;

  constructor(job: Job, metadata?: Metadata) {
    this.pieces = new Shelf(job);
    this.sampler = createRegionSampler(job.chunkSize);
    this.counter = new VertexCounter(job);
    this.metadata = metadata;
  }

  /** Stores a copy. */
  add(piece: P): void {
    const { mesh, keys } = piece;
    this.metadata ??= mesh.metadata;
    this.pieces.push({ ...piece, mesh: { ...mesh, metadata: undefined } });
    const { closes } = piece as Partial<Chunk>;
    // A chunk may close a key that it does not hold, and that one must not be made again either.
    const lastKey = Math.max(largestIndex(keys), closes ? largestIndex(closes) : NONE);
    this.firstFreeKey = Math.max(this.firstFreeKey, lastKey + 1);
    this.tally.addMesh(mesh, closes ? this.counter.next({ ...piece, closes }) : 0);
    const elements = this.sample(mesh);
    this.elements += elements;
    this.largestPiece = Math.max(this.largestPiece, elements);
  }

  /** `vertexCount` is exact for a stream. Of loose pieces, it counts every copy of a vertex. */
  totals(): MeshTotals {
    return this.tally.totals();
  }

  /** Copies of the pieces, at least one, with the metadata back in the first. */
  *replay(): Generator<P | Chunk> {
    for (let index = 0; index < Math.max(1, this.pieces.length); index++) {
      const piece = this.pieces.length > 0 ? this.pieces.get(index) : soleChunk();
      yield index > 0 ? piece : { ...piece, mesh: { ...piece.mesh, metadata: this.metadata } };
    }
  }

  [Symbol.iterator](): Generator<P | Chunk> {
    return this.replay();
  }

  dispose(): void {
    this.pieces.dispose();
    this.counter.dispose();
  }

  /** Offers each element to the sampler, and counts them. */
  private sample(mesh: Mesh): number {
    for (const block of mesh.cells) {
      const { indices, offsets } = block;
      const corners = fixedCorners(block);
      const firstCorner = (cell: number): number => indices[offsets?.[cell] ?? cell * corners];
      this.sampler.offer(blockLength(block), mesh.positions, firstCorner);
    }
    const unused = unusedVertices(mesh);
    this.sampler.offer(unused.length, mesh.positions, (i) => unused[i]);
    return countCells(mesh) + unused.length;
  }
}

/** The replay service: spools a stream, unless it is a store already, for a second pass. */
export async function spoolChunks(job: Job, chunks: Sequence<Chunk>): Promise<PieceStore<Chunk>> {
  if (chunks instanceof PieceStore) return chunks as PieceStore<Chunk>;
  const store = new PieceStore<Chunk>(job);
  for await (const chunk of chunks) {
    store.add(chunk);
    await job.checkpoint();
  }
  return store;
}
