// An edge is glued only once every edge near it is in the same piece. Until then it is carried.
import { addFields, parseLength, resolveLength, type Mesh } from '@meshpipe/core/internal';
import { BoxSearch, buildBvh } from '@meshpipe/geometry/internal';
import {
  defineSweep,
  defineTask,
  spoolChunks,
  sweepOrPass,
  type Chunk,
  type Job,
  type Sequence,
  type SweepPiece,
  type SweepResult,
} from '@meshpipe/stream/internal';
import { awaitBorders, settleOrCarry } from '../holes/carry.js';
import { mayHaveBorder } from '../holes/closed.js';
import { doneCorners } from '../holes/done.js';
import { Faces } from '../holes/faces.js';
import { boxesOf, findPairs } from './close-gaps.js';
import type { Segment } from './match.js';
import {
  NO_SNAPS,
  countSnaps,
  isGap,
  snapPart,
  withSeamsOnCorners,
  type SnapOptions,
  type SnapReport,
} from './snap-mesh.js';

/** In a soup every corner is a border, with a box, a pair and a star. */
const SNAPPING_EXPANSION = 24;

/** The border edges that no earlier round is done with. */
function liveBorders(faces: Faces): { corners: number[]; segments: Segment[] } {
  const done = doneCorners(faces);
  const corners = Array.from(faces.borders).filter((corner) => !done?.[corner]);
  return { corners, segments: corners.map((at) => [faces.origins[at], faces.target(at)]) };
}

/** 1 for each open vertex, and for the ends of each edge that is near one of another piece. */
function findHeld({ open, nearby }: SweepPiece, faces: Faces, reach: number): Uint8Array {
  const held = open.slice();
  if (!nearby?.length) return held;
  const { segments } = liveBorders(faces);
  const boxes = boxesOf(faces.positions, segments, reach);
  const search = new BoxSearch(buildBvh(boxes), boxes);
  for (let box = 0; 6 * box < nearby.length; box++) {
    const met = search.find(nearby, box);
    for (let i = 0; i < met.length; i++) for (const end of segments[met.values[i]]) held[end] = 1;
  }
  return held;
}

/** The edges with a held end, and those that match one of them. */
function findPending(faces: Faces, held: Uint8Array, reach: number): number[] {
  if (!held.includes(1)) return [];
  const { corners, segments } = liveBorders(faces);
  const isHeld = segments.map(([from, to]) => held[from] + held[to] > 0);
  const waits = [...isHeld];
  for (const { first, second } of findPairs(faces.positions, segments, reach)) {
    if (isHeld[first] || isHeld[second]) waits[first] = waits[second] = true;
  }
  return corners.filter((_, i) => waits[i]);
}

interface Snapping extends Pick<SnapOptions, 'sparesCuts'> {
  readonly reach: number;
}

function snapPiece(piece: SweepPiece, { reach, sparesCuts }: Snapping): SweepResult<SnapReport> {
  const sided = withSeamsOnCorners(piece.mesh);
  const before = new Faces(sided);
  const held = findHeld(piece, before, reach);
  const limits = { held, done: doneCorners(before), allows: sparesCuts ? isGap : undefined };
  const { mesh, report } = snapPart(sided, before, reach, limits);
  const faces = mesh === sided ? before : new Faces(mesh);
  const pending = findPending(faces, held, reach);
  return { ...settleOrCarry(piece, awaitBorders(piece, mesh, faces, pending)), summary: report };
}

const memory = (_: unknown, inputBytes: number): number => SNAPPING_EXPANSION * inputBytes;

export const sweepGaps = defineSweep(import.meta.url, 'sweepGaps', snapPiece, memory);

export const boxBorders = defineTask(
  import.meta.url,
  'boxBorders',
  ({ mesh, options: { reach } }: { mesh: Mesh; options: Snapping }) =>
    boxesOf(mesh.positions, liveBorders(new Faces(mesh)).segments, reach),
  memory,
);

/**
 * Closes the gaps of a stream by the rules of `snapGapsMesh`. The input passes as it came, with
 * its order, if nothing is snapped.
 */
export async function* snapGapsInChunks(
  job: Job,
  chunks: Sequence<Chunk>,
  { distance, sparesCuts }: SnapOptions,
  onReport?: (report: SnapReport) => void,
): AsyncGenerator<Chunk> {
  let store = await spoolChunks(job, chunks);
  const reach = resolveLength(parseLength(distance, '--snap'), store.totals().bounds);
  let report = NO_SNAPS;
  const sweep = {
    name: 'closing gaps',
    task: sweepGaps,
    boxes: boxBorders,
    options: { reach, sparesCuts },
    takesAnyOrder: true,
    dropsCellNumbers: true,
    onSummary: (part: SnapReport) => (report = addFields(report, part)),
  };
  // A snap may bring an edge within reach of one that is settled, so the last sweep finds nothing.
  for (let before = -1; countSnaps(report) > before && (await mayHaveBorder(job, store));) {
    before = countSnaps(report);
    const input = store;
    store = await spoolChunks(
      job,
      sweepOrPass(job, input, sweep, () => countSnaps(report) > before),
    );
    if (input !== chunks) input.dispose();
  }
  yield* store.replay();
  if (store !== chunks) store.dispose();
  onReport?.(report);
}
