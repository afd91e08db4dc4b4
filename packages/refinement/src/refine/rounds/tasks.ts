import {
  Growable,
  countCells,
  findBlock,
  keepSpecimen,
  type Attribute,
} from '@meshpipe/core/internal';
import {
  defineRingSweep,
  defineTask,
  divideChunk,
  type RoundInput,
  type RoundOutput,
} from '@meshpipe/stream/internal';
import { expectedTriangles } from '../area-bounds.js';
import { SKINNY, countTriangles } from '../draft.js';
import { Judge } from '../judge.js';
import { runPass, type Order, type Pass, type Progress } from '../passes.js';
import { closePatch } from '../patch/close-patch.js';
import { Patch } from '../patch/patch.js';
import { isDelaunay, prepareDraft } from '../prepare.js';
import { activeCells, activeFaces, freezeOthers } from './active-cells.js';
import { received, type SentSettings } from './sent-settings.js';
import { createSpecimen } from './specimen.js';

/** Its summary tells whether the triangles are Delaunay. */
export const preparePiece = defineRingSweep<null, boolean>(import.meta.url, 'preparePiece', {
  rings: () => 1,
  run(mesh) {
    const draft = prepareDraft(mesh);
    return { edited: { mesh: draft }, summary: isDelaunay(draft) };
  },
});

export const forecastChunk = defineTask(
  import.meta.url,
  'forecastChunk',
  ({ mesh, options }: RoundInput<SentSettings>) => ({
    triangles: countTriangles(mesh),
    expected: expectedTriangles(mesh, received(options)),
  }),
);

export interface ChunkOrder extends SentSettings {
  readonly order: Order;
}

export interface ChunkOutcome extends Pick<Progress, 'added' | 'spent'> {
  /** Whether the pass has work left in the chunk. */
  readonly isUnfinished: boolean;
}

function waitingFaces(pass: Pass, { isWaiting }: Progress, flaws: Uint8Array): Uint32Array {
  const waiting = new Growable(new Uint32Array(64));
  // This spares the pass that sees the most triangles from judging them twice.
  const leastFlaw = pass === 'refine' ? SKINNY : 0;
  for (let face = 0; face < flaws.length; face++) {
    if (flaws[face] >= leastFlaw && isWaiting(face)) waiting.push(face);
  }
  return waiting.view();
}

function editChunk({ mesh, locked, options }: RoundInput<ChunkOrder>): RoundOutput<ChunkOutcome> {
  const { order } = options;
  const triangles = findBlock(mesh, 'triangle');
  if (!triangles) {
    const outcome = { added: 0, spent: 0, isUnfinished: false };
    return { ...divideChunk(mesh, locked, new Uint8Array(countCells(mesh))), changes: 0, outcome };
  }
  const patch = new Patch(mesh, triangles, received(options));
  const judge = new Judge(patch);
  const progress = runPass(patch, judge, order);
  keepSpecimen(() => createSpecimen(patch.settings, order), createSpecimen);
  const { changes, added, spent } = progress;
  const flaws = judge.allFlaws();
  if (order.coarseness > 1) {
    return {
      mesh: closePatch(patch, flaws),
      changes,
      outcome: { added, spent, isUnfinished: true },
    };
  }
  const waiting = waitingFaces(order.pass, progress, flaws);
  const isActive = activeFaces(patch.mesh, waiting);
  const segments = freezeOthers(patch.mesh, isActive);
  const draft = closePatch(patch, flaws);
  const parts = divideChunk(draft, locked, activeCells(draft, isActive, segments));
  return { ...parts, changes, outcome: { added, spent, isUnfinished: waiting.length > 0 } };
}

function rowBytes(attributes: readonly Attribute[] = []): number {
  return attributes.reduce((sum, { size, values }) => sum + size * values.BYTES_PER_ELEMENT, 0);
}

/** The arrays of a patch, which grow by doubling, and three copies of the result. */
function memoryOf({ mesh, options }: RoundInput<ChunkOrder>): number {
  const triangles = findBlock(mesh, 'triangle');
  const ofCell =
    12 + rowBytes(triangles?.cellAttributes) + 3 * rowBytes(triangles?.cornerAttributes);
  const ofVertex = 24 + rowBytes(mesh.vertexAttributes);
  return options.order.quota.triangles * (70 + 3 * (ofCell + ofVertex / 2));
}

export const refineChunk = defineTask(import.meta.url, 'refineChunk', editChunk, memoryOf);
