// The regions of all chunks, joined across the edges between chunks. Only regions that touch
// another chunk or a loop are in memory: a few for each chunk.
import {
  Growable,
  addFields,
  concatArrays,
  findRoot,
  hash32,
  hashInteger,
  range,
  unite,
} from '@meshpipe/core/internal';
import {
  Buckets,
  Sorter,
  runTasks,
  unpackAll,
  type Chunk,
  type Job,
} from '@meshpipe/stream/internal';
import type { Loop } from './loops.js';
import type { SideTotals } from './options.js';
import { outlineRegions } from './tasks.js';

/** A contact is a row of an edge's lesser and greater number, 1 if it runs upwards, and these. */
const [REGION, CHUNK, CORNER, CONTACT_WIDTH] = [3, 4, 5, 6];
/** A region's place in the union-find and in the tree. */
const BYTES_PER_REGION = 256;
const SEAMS_PER_BATCH = 2 ** 14;

export interface Survey {
  /** A union-find in which nothing is joined yet. */
  readonly parents: Uint32Array;
  readonly regionOfBank: Uint32Array;
  readonly sides: SideTotals;
  /** For each edge between two chunks, the contacts of both. Read it once, and to the end. */
  readonly seams: AsyncIterable<[Float64Array, Float64Array]>;
}

async function* pairContacts(contacts: Sorter): AsyncGenerator<[Float64Array, Float64Array]> {
  for await (const rows of contacts.grouped()) {
    for (let start = 0, end = 0; start < rows.length; start = end) {
      while (rows[end] === rows[start] && rows[end + 1] === rows[start + 1]) end += CONTACT_WIDTH;
      const middle = start + CONTACT_WIDTH;
      if (end !== middle + CONTACT_WIDTH || rows[start + 2] === rows[middle + 2]) continue;
      yield [rows.slice(start, middle), rows.slice(middle, end)];
    }
  }
}

export async function surveyRegions(
  job: Job,
  chunks: Iterable<Chunk>,
  loops: readonly Loop[],
): Promise<Survey> {
  function* inputs() {
    for (const { mesh, shared } of chunks) yield { mesh, shared, loops };
  }
  const sorter = new Sorter(job, CONTACT_WIDTH, 2);
  const regionOfBank = new Uint32Array(2 * loops.length);
  let [base, chunk] = [0, 0];
  let sides = { count: 0, length: 0 };
  for await (const outline of runTasks(job, outlineRegions, inputs())) {
    const rows = new Growable(new Float64Array(64));
    for (let at = 0; at < outline.contacts.length; at += 4) {
      const [from, to, region, corner] = outline.contacts.subarray(at, at + 4);
      rows.append([
        Math.min(from, to),
        Math.max(from, to),
        +(from < to),
        base + region,
        chunk,
        corner,
      ]);
    }
    sorter.add(rows.view());
    for (const { bank, region } of outline.banks) regionOfBank[bank] = base + region;
    sides = addFields(sides, outline.sides);
    base += outline.regionCount;
    chunk++;
  }
  return { parents: range(0, base), regionOfBank, sides, seams: pairContacts(sorter) };
}

/** The union-find, with the regions joined that meet at a seam. */
export async function joinRegions({ parents, seams }: Survey): Promise<Uint32Array> {
  for await (const [a, b] of seams) unite(parents, a[REGION], b[REGION]);
  return parents;
}

/** For each chunk, pairs of a corner on a seam and its bits. */
export class SeamBits {
  private readonly buckets: Buckets<Float64Array>;
  private readonly batch = new Map<number, number[]>();
  private batchSize = 0;

  constructor(job: Job) {
    this.buckets = new Buckets(job);
  }

  add(contacts: readonly Float64Array[], bits: number): void {
    for (const contact of contacts) {
      const pairs = this.batch.get(contact[CHUNK]) ?? [];
      pairs.push(contact[CORNER], bits);
      this.batch.set(contact[CHUNK], pairs);
    }
    if (++this.batchSize === SEAMS_PER_BATCH) this.flush();
  }

  of(chunk: number): Float64Array {
    this.flush();
    return concatArrays([new Float64Array(0), ...unpackAll(this.buckets.read(chunk))]);
  }

  dispose(): void {
    this.buckets.dispose();
  }

  private flush(): void {
    for (const [chunk, pairs] of this.batch) this.buckets.add(chunk, Float64Array.from(pairs));
    this.batch.clear();
    this.batchSize = 0;
  }
}

/** Random bits that cancel in each region: a spanning tree of seams takes up what the rest leave. */
export async function signSeams(job: Job, { parents, seams }: Survey): Promise<SeamBits> {
  const release = job.reserve(BYTES_PER_REGION * parents.length, 'the parts that cross chunks');
  const signed = new SeamBits(job);
  const tree: Float64Array[][] = [];
  // For each region: its bits so far, how many tree seams it has, and the XOR of their indices.
  const [sums, degrees, branches] = [0, 1, 2].map(() => new Int32Array(parents.length));
  for await (const seam of seams) {
    const ends = seam.map((contact) => contact[REGION]);
    if (findRoot(parents, ends[0]) === findRoot(parents, ends[1])) {
      const bits = hash32(hashInteger(seam[0][0]) + hashInteger(hashInteger(seam[0][1])));
      for (const end of ends) sums[end] ^= bits;
      signed.add(seam, bits);
    } else {
      unite(parents, ends[0], ends[1]);
      for (const end of ends) {
        degrees[end]++;
        branches[end] ^= tree.length;
      }
      tree.push(seam);
    }
  }
  for (let region = 0; region < degrees.length; region++) {
    for (let leaf = region; degrees[leaf] === 1;) {
      const seam = tree[branches[leaf]];
      const parent = seam[0][REGION] + seam[1][REGION] - leaf;
      signed.add(seam, sums[leaf]);
      sums[parent] ^= sums[leaf];
      branches[parent] ^= branches[leaf];
      degrees[leaf]--;
      degrees[parent]--;
      leaf = parent;
    }
  }
  release();
  return signed;
}
