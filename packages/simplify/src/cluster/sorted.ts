// Clustering beyond memory (Lindstrom and Silva: A memory insensitive technique for large model
// simplification). Each chunk clusters by hash; a sort by cube then completes the clusters that
// chunks share, and a sort by signature finds the cells that they both made.
import { Growable, eachGroup, gatherRows, range, type CellType } from '@meshpipe/core/internal';
import {
  Buckets,
  PieceStore,
  Sorter,
  recut,
  runTasks,
  runTasksBorrowing,
  type Chunk,
  type Job,
} from '@meshpipe/stream/internal';
import type { Settings } from '../options.js';
import { SIGNATURE_SIZE, checkClusterable } from './cells.js';
import { clusterTarget } from './cluster.js';
import { errorOf, searchGrid, type Grid } from './grid.js';
import { ClusterSums, type Clustering } from './sums.js';
import {
  CELL_ROW,
  CHUNK,
  HOLDERS,
  KEY,
  SUMS,
  clusterChunk,
  finishChunk,
  probeGrid,
  type Skeleton,
} from './tasks.js';

function repeatsRowBefore(rows: Float64Array, at: number, width: number): boolean {
  if (at === 0) return false;
  for (let k = 0; k < SIGNATURE_SIZE; k++) if (rows[at + k] !== rows[at - width + k]) return false;
  return true;
}

async function countLeft(job: Job, store: PieceStore<Chunk>, grid: Grid): Promise<number> {
  const isCloud = store.totals().cellCount === 0;
  function* inputs() {
    for (const { mesh } of store.pieces.borrow()) yield { mesh, grid, isCloud };
  }
  const sorter = new Sorter(job, SIGNATURE_SIZE, SIGNATURE_SIZE);
  for await (const rows of runTasksBorrowing(job, probeGrid, inputs())) sorter.add(rows);
  let count = 0;
  for await (const rows of sorter.grouped()) {
    for (let at = 0; at < rows.length; at += SIGNATURE_SIZE) {
      if (!repeatsRowBefore(rows, at, SIGNATURE_SIZE)) count++;
    }
  }
  return count;
}

/** Gives each chunk that uses a cluster the sum of all that cluster's rows. */
async function completeClusters(
  sorter: Sorter,
  sums: ClusterSums,
  to: Buckets<Float64Array>,
  chunkCount: number,
) {
  const width = SUMS + sums.width;
  for await (const rows of sorter.grouped()) {
    // Rows that nobody waits for go to a chunk past the last.
    const chunkOf = new Uint32Array(rows.length / width);
    for (let start = 0, end = width; start < rows.length; start = end, end += width) {
      let holders = rows[start + HOLDERS];
      for (; end < rows.length && rows[end + KEY] === rows[start + KEY]; end += width) {
        sums.add(rows, start + SUMS, rows, end + SUMS);
        holders += rows[end + HOLDERS];
      }
      for (let at = start; at < end; at += width) {
        chunkOf[at / width] = rows[at + HOLDERS] ? rows[at + CHUNK] : chunkCount;
        rows[at + HOLDERS] = holders;
        if (at > start) rows.copyWithin(at + SUMS, start + SUMS, start + width);
      }
    }
    for (const [chunk, members] of eachGroup(chunkOf, chunkCount + 1)) {
      if (chunk < chunkCount) to.add(chunk, gatherRows(rows, width, members));
    }
  }
}

/** Tells each chunk which of its cells an earlier chunk has too. */
async function findRepeats(sorter: Sorter, to: Buckets<Uint32Array>, chunkCount: number) {
  for await (const rows of sorter.grouped()) {
    const chunks = new Growable(new Uint32Array(16));
    const cells = new Growable(new Uint32Array(16));
    for (let at = 0; at < rows.length; at += CELL_ROW) {
      if (!repeatsRowBefore(rows, at, CELL_ROW)) continue;
      chunks.push(rows[at + SIGNATURE_SIZE]);
      cells.push(rows[at + SIGNATURE_SIZE + 1]);
    }
    for (const [chunk, members] of eachGroup(chunks.view(), chunkCount)) {
      to.add(chunk, gatherRows(cells.values, 1, members));
    }
  }
}

async function clusterPieces(job: Job, store: PieceStore<Chunk>, clustering: Clustering) {
  const chunkCount = store.pieces.length;
  const sums = new ClusterSums(clustering);
  const skeletons = new Buckets<Skeleton>(job);
  const clusters = new Sorter(job, SUMS + sums.width);
  const cells = new Sorter(job, CELL_ROW, SIGNATURE_SIZE);
  const advance = job.phase('clustering', 'cells', store.elements);
  function* chunks() {
    let chunk = 0;
    for (const { mesh } of store.pieces.borrow()) yield { mesh, chunk: chunk++, clustering };
    store.dispose();
  }
  let done = 0;
  for await (const output of runTasksBorrowing(job, clusterChunk, chunks())) {
    skeletons.addPacked(done++, output.skeleton);
    clusters.add(output.clusterRows);
    cells.add(output.cellRows);
    advance(store.elements / chunkCount);
  }

  const completed = new Buckets<Float64Array>(job);
  const repeats = new Buckets<Uint32Array>(job);
  await completeClusters(clusters, sums, completed, chunkCount);
  await findRepeats(cells, repeats, chunkCount);
  function* unfinished() {
    for (const [chunk, skeleton] of skeletons.borrow(range(0, chunkCount))) {
      yield {
        skeleton,
        clusterRows: completed.read(chunk),
        repeats: repeats.read(chunk),
        clustering,
      };
    }
    for (const buckets of [skeletons, completed, repeats]) buckets.dispose();
  }
  const pieces = new PieceStore(job, store.metadata);
  for await (const piece of runTasks(job, finishChunk, unfinished())) pieces.add(piece);
  return pieces;
}

/** Clusters a spooled stream whose faces are triangles. It consumes the store. */
export async function clusterChunks(
  job: Job,
  store: PieceStore<Chunk>,
  settings: Settings,
): Promise<{ chunks: AsyncIterable<Chunk>; error: number }> {
  const { bounds, cellCount, cellCounts, precision, attributes } = store.totals();
  checkClusterable(Object.keys(cellCounts) as CellType[]);
  const search = searchGrid(bounds, clusterTarget(settings));
  let probe = search.next();
  while (!probe.done) probe = search.next(await countLeft(job, store, probe.value));
  const pieces = await clusterPieces(job, store, {
    grid: probe.value,
    representative: settings.representative,
    precision,
    attributes: attributes.vertex,
    isCloud: cellCount === 0,
    keepsQuadrics: settings.method === 'cluster-collapse',
  });
  return { chunks: recut(job, pieces), error: errorOf(probe.value) };
}
