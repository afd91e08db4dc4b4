// From loose pieces to a stream of compact chunks, by way of a bin for each region.
import { countVertices } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { runTasksBorrowing } from '../tasks/run-tasks.js';
import type { Chunk, Piece } from './chunk.js';
import { placeConstraints } from './constraints.js';
import { PieceBins } from './piece-bins.js';
import type { PieceStore } from './piece-store.js';
import { scatterPiece } from './recut-tasks.js';
import { Regions } from './regions.js';

export interface RecutOptions {
  readonly chunkSize?: number;
  /** Cuts with different turns have different borders. Turn 0 cuts along the axes. */
  readonly turn?: number;
  /** 2 to cut by x and y alone. Default: 3. */
  readonly dimensions?: number;
  /** Gives a piece more keys as it is read. They must be below the store's `firstFreeKey`. */
  readonly rekey?: (piece: Piece, index: number) => Piece;
  /** Keys that pieces outside the store hold. They stay, even if only one chunk gets them. */
  readonly keptKeys?: Iterable<Float64Array>;
}

async function* cutByRegion(
  job: Job,
  store: PieceStore,
  options: RecutOptions,
): AsyncGenerator<Chunk> {
  const { chunkSize = job.chunkSize, turn = 0, dimensions = 3 } = options;
  const { rekey = (piece) => piece, keptKeys = [] } = options;
  const frame = { turn, dimensions };
  const regions = new Regions(store.sampler, store.elements, store.totals(), chunkSize, frame);
  let { firstFreeKey } = store;

  function* pieces() {
    let index = 0;
    for (const stored of store.pieces.borrow()) {
      const { mesh, shared, keys } = rekey(stored, index++);
      yield { piece: { mesh, shared, keys }, partition: regions.partition, ...frame, firstFreeKey };
      firstFreeKey += countVertices(mesh);
    }
    store.dispose();
  }
  const bins = new PieceBins(job);
  for await (const parts of runTasksBorrowing(job, scatterPiece, pieces())) {
    for (const { region, elements, parcel, keys } of parts) {
      bins.add(regions.place(region, elements), parcel, keys);
    }
  }
  for (const keys of keptKeys) bins.keep(keys);
  const split = { chunkSize: regions.chunkSize, ...frame, firstFreeKey };
  yield* bins.chunks(regions.bins(), split, store.metadata);
}

/**
 * A stream of compact chunks from pieces of any shape and size. A piece may have keys that no
 * other holds. It consumes the store.
 */
export function recut(
  job: Job,
  store: PieceStore,
  options: RecutOptions = {},
): AsyncGenerator<Chunk, void> {
  const { chunkSize = job.chunkSize } = options;
  return placeConstraints(job, cutByRegion(job, store, options), store.totals(), chunkSize);
}
