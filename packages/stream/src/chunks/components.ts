import { Classes } from '../classes/classes.js';
import type { Job } from '../job.js';
import type { MeshTotals } from '../listing/listing.js';
import { Tally } from '../listing/tally.js';
import { Buckets } from '../spool/buckets.js';
import { runTasks, runTasksBorrowing } from '../tasks/run-tasks.js';
import type { Chunk, Piece } from './chunk.js';
import { findFragments, splitFragments } from './component-tasks.js';
import type { PieceStore } from './piece-store.js';

/**
 * Labels components, in the order they appear, with groups of `capacity` elements. A larger one
 * is alone.
 * @returns The number of groups.
 */
async function labelWithGroups(components: Classes, capacity: number): Promise<number> {
  let group = 0;
  let load = 0;
  await components.label([], ([size]) => {
    if (size > 0 && load > 0 && load + size > capacity) {
      group++;
      load = 0;
    }
    load += size;
    return group;
  });
  return group + 1;
}

export interface ComponentGroups {
  readonly piecesOf: Buckets<Piece>;
  /** Of each group. A vertex counts once for each chunk that held it. */
  readonly totals: readonly MeshTotals[];
}

/** Sorts a stream into whole components, the small ones in groups. It consumes the store. */
export async function groupComponents(
  job: Job,
  store: PieceStore<Chunk>,
): Promise<ComponentGroups> {
  const components = new Classes(job, { columns: ['sum'] });
  for await (const found of runTasks(job, findFragments, store.pieces.borrow())) {
    components.add(found);
  }
  await components.resolve();
  const groupCount = await labelWithGroups(components, job.chunkSize);
  function* inputs() {
    let index = 0;
    for (const piece of store.pieces.borrow()) {
      const groupOfFragment = new Uint32Array(components.ofPiece(index++).labels);
      yield { piece, groupOfFragment, groupCount };
    }
    store.dispose();
  }
  const piecesOf = new Buckets<Piece>(job);
  const tallies = Array.from({ length: groupCount }, () => new Tally());
  for await (const parts of runTasksBorrowing(job, splitFragments, inputs())) {
    for (const { part, mesh, shared, keys } of parts) {
      piecesOf.add(part, { mesh, shared, keys });
      tallies[part].addMesh(mesh);
    }
  }
  components.dispose();
  return { piecesOf, totals: tallies.map((tally) => tally.totals()) };
}
