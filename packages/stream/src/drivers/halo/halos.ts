// The halo driver shows each chunk the whole stars of its vertices. Only rims travel: the chunks
// stay as they are, and one that a kernel leaves alone is not even sent back.
import { Growable, countCells } from '@meshpipe/core/internal';
import type { Chunk, Piece } from '../../chunks/chunk.js';
import { claimsOf } from '../../chunks/piece-bins.js';
import { spoolChunks } from '../../chunks/piece-store.js';
import type { Job } from '../../job.js';
import { recycleBytes } from '../../memory/buffer-pool.js';
import type { Sequence } from '../../sequences.js';
import { Buckets } from '../../spool/buckets.js';
import { Shelf } from '../../spool/shelf.js';
import { Sorter } from '../../spool/sorter.js';
import { runTasks, runTasksBorrowing } from '../../tasks/run-tasks.js';
import { CopyKeys } from './copy-keys.js';
import type { HaloTask } from './halo-task.js';
import { LINK_WIDTH, rimOf, showRim, type Ghosts } from './rims.js';

export interface HaloPass<Options, Summary> {
  /** Names the phase in progress reports. */
  readonly name: string;
  readonly task: HaloTask<Options, Summary>;
  readonly options: Options;
  /** False for a chunk, by its place in the stream, that the kernel would leave alone. */
  readonly isWanted?: (chunk: number) => boolean;
  /** Called in the order of the chunks. */
  readonly onSummary?: (summary: Summary, chunk: number) => void;
}

/** @param claims Rows of a key and a chunk that holds it. */
async function linkChunks(job: Job, claims: Sorter, isWanted: (chunk: number) => boolean) {
  const links = new Sorter(job, LINK_WIDTH, 2);
  for await (const rows of claims.grouped()) {
    const found = new Growable(new Float64Array(64));
    for (let start = 0, end = 0; start < rows.length; start = end) {
      while (end < rows.length && rows[end] === rows[start]) end += 2;
      for (let from = start + 1; from < end; from += 2) {
        for (let to = start + 1; to < end; to += 2) {
          if (from === to || !isWanted(rows[to])) continue;
          found.push(rows[from]);
          found.push(rows[to]);
          found.push(rows[start]);
        }
      }
    }
    links.add(found.view());
  }
  return links;
}

/** The ghosts of each chunk. It frees the rims. */
async function exchangeRims(job: Job, rims: Shelf<Piece>, links: Sorter): Promise<Buckets<Ghosts>> {
  async function* inputs() {
    for await (const rows of links.grouped()) {
      for (let start = 0, end = 0; start < rows.length; start = end) {
        while (end < rows.length && rows[end] === rows[start]) end += LINK_WIDTH;
        yield { rim: rims.get(rows[start]), links: rows.subarray(start, end) };
      }
    }
    rims.dispose();
  }
  const ghostsOf = new Buckets<Ghosts>(job);
  for await (const shown of runTasksBorrowing(job, showRim, inputs())) ghostsOf.addAll(shown);
  return ghostsOf;
}

async function findGhosts(job: Job, chunks: Shelf<Chunk>, isWanted: (chunk: number) => boolean) {
  const rims = new Shelf<Piece>(job);
  const claims = new Sorter(job, 2);
  for (const chunk of chunks.borrow()) {
    claims.add(claimsOf(chunk.keys, rims.length));
    rims.push(rimOf(chunk));
    await job.checkpoint();
  }
  return exchangeRims(job, rims, await linkChunks(job, claims, isWanted));
}

/**
 * Runs a kernel on each chunk with one ring of ghosts; see `defineHaloTask`. The kernel may change
 * or drop cells and copy vertices. Numbers pass as they are, so it is for the caller to drop them.
 * It consumes a store.
 */
export async function* mapWithHalos<Options, Summary>(
  job: Job,
  chunks: Sequence<Chunk>,
  { name, task, options, isWanted = () => true, onSummary }: HaloPass<Options, Summary>,
): AsyncGenerator<Chunk> {
  const store = await spoolChunks(job, chunks);
  const { pieces: shelf, firstFreeKey } = store;
  const ghostsOf = await findGhosts(job, shelf, isWanted);
  function* inputs() {
    for (let index = 0; index < shelf.length; index++) {
      if (!isWanted(index)) continue;
      const chunk = shelf.getPacked(index);
      yield { chunk, ghosts: ghostsOf.read(index), options };
      recycleBytes(chunk);
    }
  }
  const outputs = runTasks(job, task, inputs());
  const keys = new CopyKeys(job, firstFreeKey);
  const advance = job.phase(name, 'cells');
  for (let index = 0; index < shelf.length; index++) {
    const next = isWanted(index) ? await outputs.next() : undefined;
    const output = next?.done === false ? next.value : undefined;
    if (output) onSummary?.(output.summary, index);
    const chunk = keys.next(shelf.get(index), output?.piece);
    advance(countCells(chunk.mesh));
    yield index > 0 ? chunk : { ...chunk, mesh: { ...chunk.mesh, metadata: store.metadata } };
    await job.checkpoint();
  }
  for (const used of [store, ghostsOf, keys]) used.dispose();
}
