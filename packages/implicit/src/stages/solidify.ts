// The main thread casts the rays and spools their hits. The workers count votes and contour.
import type { Duplex } from 'node:stream';
import type { Mesh, Metadata } from '@meshpipe/core';
import {
  Buckets,
  MIB,
  Shelf,
  createStage,
  defineTask,
  runTasks,
  soleChunk,
  unpackAll,
  type Chunk,
  type Job,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import type { Patch } from '../contour/patch.js';
import { contourGathered } from '../solidify/gathered.js';
import {
  gathersSoup,
  planSolidify,
  type SolidifyOptions,
  type SolidifyPlan,
} from '../solidify/plan.js';
import type { Lists, Storage } from '../solidify/storage.js';
import { contourSolidBlock, surveySoup, type SolidBlock } from '../solidify/streamed.js';
import { NO_OUTLINE, addOutlines, keptMetadata, surfaceOf } from '../solids/surface.js';
import { assemblePatches } from './assemble.js';
import { carriesAttributes } from './spooled-solid.js';

/** The flags and distances of the widest cube, and the patch of a block. */
const BLOCK_BYTES = 16 * MIB;
/** The soup itself, its corners in cells, and a tree over its triangles. */
const COPIES_OF_SOUP = 10;

export const solidifyBlock = defineTask(
  import.meta.url,
  'solidifyBlock',
  (block: SolidBlock) => contourSolidBlock(block) ?? null,
  (_, bytes) => bytes + BLOCK_BYTES,
);

export const soupOfChunk = defineTask(import.meta.url, 'soupOfChunk', (mesh: Mesh) => ({
  ...surfaceOf(mesh),
  hasAttributes: carriesAttributes(mesh),
}));

function storageOf(job: Job): Storage & { release(): void } {
  function createLists<T>(): Lists<T> {
    const buckets = new Buckets<T>(job);
    return {
      add: (list, value) => buckets.add(list, value),
      read: (list) => unpackAll(buckets.read(list)),
      dispose: buckets.dispose,
    };
  }
  let needed = 0;
  let reserved = 0;
  let release: (() => void) | undefined;
  // One reservation for all, so that a refusal names the whole need so far.
  function reserve(bytes: number, what: string): void {
    needed += bytes;
    if (needed <= reserved) return;
    reserved = needed + MIB;
    release?.();
    release = job.reserve(reserved, what);
  }
  return { createLists, reserve, release: () => release?.() };
}

async function* withPauses<T>(job: Job, steps: Iterable<T | undefined>): AsyncGenerator<T> {
  for (const step of steps) {
    await job.checkpoint();
    if (step) yield step;
  }
}

async function* patchesOf(job: Job, plan: SolidifyPlan, soup: Shelf<Mesh>): AsyncGenerator<Patch> {
  function* surfaces(): Generator<Mesh> {
    const advance = job.phase('casting rays', 'bytes', soup.byteLength);
    for (const surface of soup.borrow()) {
      yield surface;
      advance(soup.byteLength / soup.length);
    }
  }
  const storage = storageOf(job);
  if (gathersSoup(plan)) {
    storage.reserve(COPIES_OF_SOUP * soup.byteLength, `--method ${plan.method}`);
    yield* withPauses(job, contourGathered(plan, [...soup], storage));
  } else {
    const blocks = withPauses(job, surveySoup(plan, surfaces(), storage));
    for await (const patch of runTasks(job, solidifyBlock, blocks)) if (patch) yield patch;
  }
  storage.release();
  soup.dispose();
}

async function spoolSoup(job: Job, chunks: Sequence<Chunk>) {
  const soup = new Shelf<Mesh>(job);
  let outline = NO_OUTLINE;
  let metadata: Metadata | undefined;
  let hasAttributes = false;
  async function* meshes(): AsyncGenerator<Mesh> {
    for await (const { mesh } of chunks) {
      metadata ??= mesh.metadata;
      yield { ...mesh, metadata: undefined };
    }
  }
  for await (const part of runTasks(job, soupOfChunk, meshes())) {
    outline = addOutlines(outline, part.outline);
    hasAttributes ||= part.hasAttributes;
    soup.push(part.surface);
  }
  return { soup, outline, metadata, hasAttributes };
}

/** The triangles of `solidifyMesh`, for a soup of any size unless the method gathers it. */
export function solidify(options: SolidifyOptions & StageOptions = {}): Duplex {
  const planner = planSolidify(options);
  return createStage(options, async function* (chunks, job) {
    const { soup, outline, metadata, hasAttributes } = await spoolSoup(job, chunks);
    const plan = planner(outline);
    if (!plan) {
      yield soleChunk();
      return;
    }
    if (hasAttributes) {
      job.warn('the result is a new surface, and has none of the attributes of the input');
    }
    const whyEmpty =
      'the faces enclose nothing as thick as --cell; offset --shell thickens a sheet';
    yield* assemblePatches(job, patchesOf(job, plan, soup), whyEmpty, keptMetadata(metadata));
  });
}
