// From pieces that are sorted into bins to a stream: a sort by key finds the vertices that several
// bins hold, and each bin is joined and cut into chunks.
import { Growable, NONE, eachGroup, gatherRows, type Metadata } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { packInParts, type Packed } from '../parcel.js';
import { Buckets } from '../spool/buckets.js';
import { Sorter } from '../spool/sorter.js';
import { runTasks } from '../tasks/run-tasks.js';
import { soleChunk, type Chunk, type Piece } from './chunk.js';
import { gatherBin, type SharedKeys } from './recut-tasks.js';
import type { SplitOptions } from './split.js';

/** How many findings are collected before they go to their bins. */
const FINDINGS_PER_BATCH = 2 ** 16;

/** Rows of a key and its holder. */
export function claimsOf(keys: Float64Array, bin: number): Float64Array {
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

/** @param claims Rows of key and bin, sorted by both. NONE is a holder outside the bins. */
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
      let last = NONE;
      for (; end < rows.length && rows[end] === rows[start]; end += 2) {
        if (last === NONE || rankOf[rows[end + 1]] > rankOf[last]) last = rows[end + 1];
      }
      if (rows[start + 1] === rows[end - 1]) continue;
      for (let at = start + 1; at < end; at += 2) {
        const isRepeat = at > start + 1 && rows[at] === rows[at - 2];
        if (!isRepeat && rows[at] !== NONE) findings.add(rows[start], rows[at], rows[at] === last);
      }
    }
  }
  findings.flush();
  return findings.ofBin;
}

/** Pieces in bins that are numbered from 0. A piece may have keys that no other holds. */
export class PieceBins {
  private readonly job: Job;
  private readonly pieces: Buckets<Piece>;
  private readonly claims: Sorter;

  constructor(job: Job) {
    this.job = job;
    this.pieces = new Buckets(job);
    this.claims = new Sorter(job, 2, 2);
  }

  /** @param keys Those of the piece. */
  add(bin: number, piece: Packed<Piece>, keys: Float64Array): void {
    this.pieces.addPacked(bin, piece);
    this.claims.add(claimsOf(keys, bin));
  }

  /** For a large piece, which is copied straight from its arrays. */
  addPiece(bin: number, piece: Piece): void {
    for (const part of packInParts(piece)) this.pieces.addPacked(bin, part);
    this.claims.add(claimsOf(piece.keys, bin));
  }

  /** These keys stay, even if only one bin holds them. */
  keep(keys: Float64Array): void {
    this.claims.add(claimsOf(keys, NONE));
  }

  /** Frees the pieces unread. */
  dispose(): void {
    this.pieces.dispose();
  }

  /**
   * The stream. It frees the bins.
   * @param order Every bin, also those that are empty.
   */
  async *chunks(
    order: readonly number[],
    options: SplitOptions,
    metadata?: Metadata,
  ): AsyncGenerator<Chunk> {
    const { job, pieces } = this;
    const sharedKeysOfBin = await findSharedKeys(job, this.claims, order);
    function* inputs() {
      let { firstFreeKey } = options;
      for (const [bin, packed] of pieces.borrow(order)) {
        if (packed.length === 0) continue;
        yield { ...options, pieces: packed, sharedKeys: sharedKeysOfBin.read(bin), firstFreeKey };
        // There are fewer vertices than bytes.
        firstFreeKey += packed.length;
      }
      pieces.dispose();
      sharedKeysOfBin.dispose();
    }
    let isFirst = true;
    for await (const chunks of runTasks(job, gatherBin, inputs())) {
      for (const chunk of chunks) {
        yield { ...chunk, mesh: { ...chunk.mesh, metadata: isFirst ? metadata : undefined } };
        isFirst = false;
      }
    }
    if (isFirst) yield soleChunk({ ...soleChunk().mesh, metadata });
  }
}
