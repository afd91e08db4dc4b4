// From loose pieces to a stream of compact chunks: the pieces are split by region, a sort by key
// finds the vertices that several bins hold, and each bin is joined and cut into chunks.
import { Growable, countVertices, eachGroup, gatherRows } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { Buckets } from '../spool/buckets.js';
import { Sorter } from '../spool/sorter.js';
import { runTasks, runTasksBorrowing } from '../tasks/run-tasks.js';
import { soleChunk, type Chunk, type Piece } from './chunk.js';
import { placeConstraints } from './constraints.js';
import type { PieceStore } from './piece-store.js';
import { gatherBin, scatterPiece, type SharedKeys } from './recut-tasks.js';
import { Regions } from './regions.js';

/** How many findings are collected before they go to their bins. */
const FINDINGS_PER_BATCH = 2 ** 16;

function claimsOf(keys: Float64Array, bin: number): Float64Array {
  const claims = new Float64Array(2 * keys.length).fill(bin);
  for (let i = 0; i < keys.length; i++) claims[2 * i] = keys[i];
  return claims;
}

/** Collects, for each bin, the keys that it shares. */
class Findings {
  readonly ofBin: Buckets<SharedKeys>;
  private readonly binCount: number;
  private readonly keys = new Growable(new Float64Array(64));
  /** Twice the bin, plus 1 if it closes the key. */
  private readonly lists = new Growable(new Uint32Array(64));

  constructor(job: Job, binCount: number) {
    this.ofBin = new Buckets(job);
    this.binCount = binCount;
  }

  add(key: number, bin: number, closes: boolean): void {
    this.keys.push(key);
    this.lists.push(2 * bin + Number(closes));
    if (this.keys.length === FINDINGS_PER_BATCH) this.flush();
  }

  flush(): void {
    const none = new Float64Array(0);
    for (const [list, members] of eachGroup(this.lists.view(), 2 * this.binCount)) {
      const keys = gatherRows(this.keys.values, 1, members);
      const found = list % 2 ? { open: none, closing: keys } : { open: keys, closing: none };
      this.ofBin.add(list >> 1, found);
    }
    this.keys.length = 0;
    this.lists.length = 0;
  }
}

/** @param claims Rows of key and bin, sorted by both. */
async function findSharedKeys(
  job: Job,
  claims: Sorter,
  bins: readonly number[],
): Promise<Buckets<SharedKeys>> {
  const rankOf = new Uint32Array(bins.length);
  bins.forEach((bin, rank) => (rankOf[bin] = rank));
  const findings = new Findings(job, bins.length);
  for await (const rows of claims.grouped()) {
    for (let start = 0, end = 0; start < rows.length; start = end) {
      let last = rows[start + 1];
      for (; end < rows.length && rows[end] === rows[start]; end += 2) {
        if (rankOf[rows[end + 1]] > rankOf[last]) last = rows[end + 1];
      }
      if (rows[start + 1] === rows[end - 1]) continue;
      for (let at = start + 1; at < end; at += 2) {
        const isRepeat = at > start + 1 && rows[at] === rows[at - 2];
        if (!isRepeat) findings.add(rows[start], rows[at], rows[at] === last);
      }
    }
  }
  findings.flush();
  return findings.ofBin;
}

export interface RecutOptions {
  readonly chunkSize?: number;
  /** Cuts with different turns have different borders. Turn 0 cuts along the axes. */
  readonly turn?: number;
  /** Gives a piece more keys as it is read. They must be below the store's `firstFreeKey`. */
  readonly rekey?: (piece: Piece, index: number) => Piece;
}

async function* cutByRegion(
  job: Job,
  store: PieceStore,
  { chunkSize = job.chunkSize, turn = 0, rekey = (piece) => piece }: RecutOptions,
): AsyncGenerator<Chunk> {
  const regions = new Regions(store.sampler, store.elements, store.totals(), chunkSize, turn);
  let { firstFreeKey, metadata } = store;

  function* pieces() {
    let index = 0;
    for (const stored of store.pieces.borrow()) {
      const { mesh, shared, keys } = rekey(stored, index++);
      yield { piece: { mesh, shared, keys }, partition: regions.partition, turn, firstFreeKey };
      firstFreeKey += countVertices(mesh);
    }
    store.dispose();
  }
  const piecesOfBin = new Buckets<Piece>(job);
  const claims = new Sorter(job, 2, 2);
  for await (const parts of runTasksBorrowing(job, scatterPiece, pieces())) {
    for (const { region, elements, parcel, keys } of parts) {
      const bin = regions.place(region, elements);
      piecesOfBin.addPacked(bin, parcel);
      claims.add(claimsOf(keys, bin));
    }
  }
  const sharedKeysOfBin = await findSharedKeys(job, claims, regions.bins());

  function* bins() {
    for (const [bin, packed] of piecesOfBin.borrow(regions.bins())) {
      yield {
        pieces: packed,
        sharedKeys: sharedKeysOfBin.read(bin),
        chunkSize: regions.chunkSize,
        turn,
        firstFreeKey,
      };
      // There are fewer vertices than bytes.
      firstFreeKey += packed.length;
    }
    piecesOfBin.dispose();
    sharedKeysOfBin.dispose();
  }
  for await (const chunks of runTasks(job, gatherBin, bins())) {
    for (const chunk of chunks) {
      yield { ...chunk, mesh: { ...chunk.mesh, metadata } };
      metadata = undefined;
    }
  }
  if (store.elements === 0) yield soleChunk({ ...soleChunk().mesh, metadata });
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
