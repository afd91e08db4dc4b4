import { Growable, NONE, findRoot, unite } from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import type { MeshTotals } from '../listing/listing.js';
import { Tally } from '../listing/tally.js';
import { Buckets } from '../spool/buckets.js';
import { runTasksBorrowing, runTasksWith } from '../tasks/run-tasks.js';
import type { Chunk, Piece } from './chunk.js';
import { findFragments, splitFragments } from './component-tasks.js';
import { Front } from './front.js';
import type { PieceStore } from './piece-store.js';

/** A parent and a size in arrays that double, then a group. */
const FRAGMENT_BYTES = 28;

/** The fragments of all chunks, numbered through, and united where they share a key. */
interface Fragments {
  readonly parents: Uint32Array;
  readonly sizes: Float64Array;
  /** Where each chunk's fragments start, and where the last one's end. */
  readonly starts: readonly number[];
  readonly release: () => void;
}

async function uniteFragments(job: Job, store: PieceStore<Chunk>): Promise<Fragments> {
  const parents = new Growable(new Uint32Array(64));
  const sizes = new Growable(new Float64Array(64));
  const starts = [0];
  const front = new Front(job);
  let release = (): void => undefined;
  for await (const [chunk, found] of runTasksWith(job, findFragments, store.pieces, (one) => one)) {
    const first = parents.length;
    sizes.append(found.sizes);
    while (parents.length < sizes.length) parents.push(parents.length);
    starts.push(parents.length);
    release();
    release = job.reserve(FRAGMENT_BYTES * parents.length, 'the list of components');
    front.recall(chunk.keys).forEach((earlier, i) => {
      if (earlier === NONE) front.remember(chunk.keys[i], first + found.ofShared[i]);
      else unite(parents.values, earlier, first + found.ofShared[i]);
    });
    front.close(chunk.closes);
  }
  front.dispose();
  return { parents: parents.view(), sizes: sizes.view(), starts, release };
}

/** Puts components, in the order they appear, in groups of `capacity` elements; a larger is alone. */
function groupFragments({ parents, sizes }: Fragments, capacity: number) {
  for (let fragment = 0; fragment < parents.length; fragment++) {
    const root = findRoot(parents, fragment);
    if (root !== fragment) sizes[root] += sizes[fragment];
  }
  const groupOf = new Uint32Array(parents.length);
  let group = 0;
  let load = 0;
  for (let fragment = 0; fragment < parents.length; fragment++) {
    const root = findRoot(parents, fragment);
    if (root === fragment && sizes[root] > 0) {
      if (load > 0 && load + sizes[root] > capacity) {
        group++;
        load = 0;
      }
      load += sizes[root];
    }
    groupOf[fragment] = root === fragment ? group : groupOf[root];
  }
  return { groupOf, groupCount: group + 1 };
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
  const fragments = await uniteFragments(job, store);
  const { groupOf, groupCount } = groupFragments(fragments, job.chunkSize);
  function* inputs() {
    let index = 0;
    for (const piece of store.pieces.borrow()) {
      const groupOfFragment = groupOf.subarray(fragments.starts[index], fragments.starts[++index]);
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
  fragments.release();
  return { piecesOf, totals: tallies.map((tally) => tally.totals()) };
}
