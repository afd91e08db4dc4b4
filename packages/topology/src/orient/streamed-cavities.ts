// Each chunk's probes go to the chunks that may hold them from above, and the crossings are sorted.
import { Growable, boundsOf, gapBetween, type Bounds } from '@meshpipe/core/internal';
import {
  Shelf,
  Sorter,
  runTasks,
  runTasksBorrowing,
  type Chunk,
  type Job,
  type Packed,
  type Release,
} from '@meshpipe/stream/internal';
import { CROSSING_WIDTH, PROBE_WIDTH, cavitiesAmong } from './cavities.js';
import { castIntoChunk, probeChunk } from './orient-tasks.js';
import { FLOOR, ID, PATCH_WIDTH, isSolid } from './patch-columns.js';
import type { StreamedPatches } from './streamed-patches.js';

/** The most probes that go with one task, in bytes. */
const PROBE_BYTES = 2 ** 22;
/** An id, in an array that doubles. */
const CAVITY_BYTES = 16;

interface Scene {
  readonly chunks: Shelf<Chunk>;
  readonly patches: StreamedPatches;
  /** The id of the largest solid patch. */
  readonly largest: number;
}

/** Batches of probes, and the box of each. */
interface Probes {
  readonly batches: Shelf<Float64Array>;
  readonly boxes: readonly Bounds[];
}

/** Where the rows of a chunk's solid patches start. */
function solidRows(totals: Float64Array): number[] {
  const rows = [];
  for (let row = 0; row < totals.length; row += PATCH_WIDTH)
    if (isSolid(totals, row)) rows.push(row);
  return rows;
}

async function collectProbes(job: Job, { chunks, patches, largest }: Scene): Promise<Probes> {
  function* inputs() {
    for (let index = 0; index < chunks.length; index++) {
      const { totals } = patches.classes.ofPiece(index);
      if (solidRows(totals).every((row) => totals[row + ID] === largest)) continue;
      yield { ...patches.ofChunk(index), mesh: chunks.get(index).mesh, largest };
    }
  }
  const batches = new Shelf<Float64Array>(job);
  const boxes: Bounds[] = [];
  for await (const probes of runTasksBorrowing(job, probeChunk, inputs())) {
    batches.push(probes);
    boxes.push(boundsOf(probes.filter((_, at) => at % PROBE_WIDTH < 3)));
  }
  return { batches, boxes };
}

/** Each chunk with the probes that are below it, and not below all its patches. */
function* targets({ chunks, patches }: Scene, { batches, boxes }: Probes) {
  let index = 0;
  for (const { mesh } of chunks.borrow()) {
    const { patchOf, totals } = patches.ofChunk(index++);
    const floor = solidRows(totals).reduce((z, row) => Math.min(z, totals[row + FLOOR]), Infinity);
    const { min, max } = boundsOf(mesh.positions);
    const shadow: Bounds = { min: [min[0], min[1], floor], max };
    let probes: Packed<Float64Array>[] = [];
    let bytes = 0;
    for (const [batch, box] of boxes.entries()) {
      if (gapBetween(box, shadow) > 0) continue;
      probes.push(batches.getPacked(batch));
      bytes += probes[probes.length - 1].length;
      if (bytes < PROBE_BYTES) continue;
      yield { mesh, patchOf, totals, probes };
      [probes, bytes] = [[], 0];
    }
    if (bytes > 0) yield { mesh, patchOf, totals, probes };
  }
}

/** The ids of the cavities, ascending. Their memory is reserved until the job ends. */
export async function findStreamedCavities(job: Job, scene: Scene): Promise<Float64Array> {
  const probes = await collectProbes(job, scene);
  const crossings = new Sorter(job, CROSSING_WIDTH, 2);
  for await (const found of runTasks(job, castIntoChunk, targets(scene, probes))) {
    for (const rows of found) crossings.add(rows);
  }
  probes.batches.dispose();
  const cavities = new Growable(new Float64Array(0));
  let release: Release | undefined;
  for await (const rows of crossings.grouped()) {
    cavities.append(cavitiesAmong(rows));
    release?.();
    release = job.reserve(CAVITY_BYTES * cavities.length, 'the list of cavities');
  }
  return cavities.view();
}
