// A constraint and its host can lie in different chunks only if all its vertices are shared. Such
// cells are few, so each chunk offers them to every chunk that holds one of those vertices.
import {
  Growable,
  NONE,
  countVertices,
  dimensionOf,
  joinBlocks,
  type CellBlock,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { typesOf, type MeshTotals } from '../listing/listing.js';
import { unpackAll } from '../parcel.js';
import { Buckets } from '../spool/buckets.js';
import { Shelf } from '../spool/shelf.js';
import { Sorter } from '../spool/sorter.js';
import { runTasks, runTasksBorrowing } from '../tasks/run-tasks.js';
import type { Chunk, Piece } from './chunk.js';
import {
  BID_WIDTH,
  bidForCells,
  offerOf,
  receiveCells,
  sendCells,
  visitorsOf,
  type Offer,
} from './constraint-tasks.js';
import { mixesDimensions } from './hosts.js';
import { spoolChunks, type PieceStore } from './piece-store.js';

/** Rows of a key, whether it is held (0) or offered (1), and a chunk. */
function roleRows(keys: Float64Array, role: 0 | 1, chunk: number): Float64Array {
  const rows = new Float64Array(3 * keys.length).fill(chunk);
  for (let i = 0; i < keys.length; i++) {
    rows[3 * i] = keys[i];
    rows[3 * i + 1] = role;
  }
  return rows;
}

/** For each chunk, the chunks that hold a key that it offers. */
async function findAudiences(roles: Sorter, chunkCount: number): Promise<Set<number>[]> {
  const audiences = Array.from({ length: chunkCount }, () => new Set<number>());
  for await (const rows of roles.grouped()) {
    for (let at = 0, first = 0; at < rows.length; at += 3) {
      if (rows[at] !== rows[first]) first = at;
      if (rows[at + 1] === 0) continue;
      for (let holder = first; rows[holder + 1] === 0; holder += 3) {
        audiences[rows[at + 2]].add(rows[holder + 2]);
      }
    }
  }
  return audiences;
}

/** The offers that each chunk gets, its own among them. */
async function exchangeOffers(job: Job, store: PieceStore): Promise<Buckets<Offer>> {
  const topDimension = Math.max(...typesOf(store.totals()).map(dimensionOf));
  const offers = new Shelf<Offer>(job);
  const roles = new Sorter(job, 3, 2);
  for (const piece of store.pieces.borrow()) {
    const offer = offerOf(piece, offers.length, topDimension);
    offers.push(offer);
    roles.add(roleRows(piece.keys, 0, offer.home));
    roles.add(roleRows(offer.keys, 1, offer.home));
    await job.checkpoint();
  }
  const audiences = await findAudiences(roles, offers.length);
  const received = new Buckets<Offer>(job);
  for (const offer of offers.borrow()) {
    for (const chunk of audiences[offer.home]) received.add(chunk, offer);
    await job.checkpoint();
  }
  offers.dispose();
  return received;
}

async function collectBids(job: Job, store: PieceStore): Promise<Sorter> {
  const offersOf = await exchangeOffers(job, store);
  function* bidders() {
    for (let bidder = 0; bidder < store.pieces.length; bidder++) {
      const offers = offersOf.read(bidder);
      if (offers.length > 0) yield { piece: store.pieces.get(bidder), bidder, offers };
    }
    offersOf.dispose();
  }
  const bids = new Sorter(job, BID_WIDTH, BID_WIDTH);
  for await (const rows of runTasksBorrowing(job, bidForCells, bidders())) bids.add(rows);
  return bids;
}

/** Each chunk that loses cells, with pairs of such a cell and the chunk that won it. */
async function* winningMoves(bids: Sorter): AsyncGenerator<[home: number, moves: Float64Array]> {
  for await (const rows of bids.grouped()) {
    for (let at = 0; at < rows.length;) {
      const home = rows[at];
      const moves = new Growable(new Float64Array(16));
      for (let cell = NONE; at < rows.length && rows[at] === home; at += BID_WIDTH) {
        const bidder = rows[at + 3];
        if (rows[at + 1] !== cell && bidder !== home) moves.append([rows[at + 1], bidder]);
        cell = rows[at + 1];
      }
      if (moves.length > 0) yield [home, moves.view()];
    }
  }
}

/**
 * Moves each constraint to the chunk of its host. A stream of one dimension passes untouched.
 * @param totals Those of the stream.
 */
export async function* placeConstraints(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  totals: MeshTotals,
  chunkSize: number,
): AsyncGenerator<Chunk, void> {
  if (!mixesDimensions(typesOf(totals))) {
    yield* chunks;
    return;
  }
  const store = await spoolChunks(job, chunks);
  const chunkCount = store.pieces.length;
  const wasSent = new Uint8Array(chunkCount);
  async function* senders() {
    for await (const [home, moves] of winningMoves(await collectBids(job, store))) {
      wasSent[home] = 1;
      yield { piece: store.pieces.get(home), home, chunkCount, moves };
    }
  }
  const arrivalsOf = new Buckets<Piece>(job);
  for await (const parts of runTasksBorrowing(job, sendCells, senders())) arrivalsOf.addAll(parts);

  function* receivers() {
    let { firstFreeKey } = store;
    let index = 0;
    for (const chunk of store.replay()) {
      const arrivals = arrivalsOf.read(index);
      yield { chunk, wasSent: wasSent[index++] === 1, arrivals, chunkSize, firstFreeKey };
      // What arrives brings no vertex that the chunk lacks.
      firstFreeKey += countVertices(chunk.mesh);
    }
    arrivalsOf.dispose();
    store.dispose();
  }
  for await (const parts of runTasks(job, receiveCells, receivers())) yield* parts;
}

/** Shows each chunk of a store the constraints of the others. */
export interface GhostConstraints {
  /**
   * The cells below the stream's top dimension that lie in other chunks and have all their
   * vertices in this one. They include every constraint that bounds one of its cells.
   */
  of(piece: Piece, index: number): CellBlock[];
  dispose(): void;
}

export async function findGhostConstraints(job: Job, store: PieceStore): Promise<GhostConstraints> {
  const isMixed = mixesDimensions(typesOf(store.totals()));
  const offersOf = isMixed ? await exchangeOffers(job, store) : new Buckets<Offer>(job);
  return {
    of(piece, index) {
      const offers = unpackAll(offersOf.read(index)).filter(({ home }) => home !== index);
      const blocks = joinBlocks(offers.flatMap((offer) => visitorsOf(piece, offer)));
      return blocks.map((block) => ({ ...block, cellNumbers: undefined }));
    },
    dispose: offersOf.dispose,
  };
}
