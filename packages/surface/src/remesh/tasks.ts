import { countWhere, type Mesh } from '@meshpipe/core/internal';
import {
  defineRingSweep,
  defineTask,
  splitByBlock,
  type RoundInput,
  type RoundOutput,
} from '@meshpipe/stream/internal';
import { markMesh } from './features.js';
import { PENDING, forecastOf, marksOf, trianglesOf } from './marks.js';
import type { Settings } from './options.js';
import { hasWork, remeshRound, type RoundOrder } from './round.js';
import { SIZING_RINGS } from './sizing.js';

export interface Findings {
  readonly forecast: number;
  readonly nonManifoldVertices: number;
}

export const markPiece = defineRingSweep<Settings, Findings>(import.meta.url, 'markPiece', {
  rings: ({ grading }) => (grading ? SIZING_RINGS : 1),
  run(mesh, settings, owned) {
    const { marked, singular } = markMesh(mesh, settings);
    const ownedFaces = splitByBlock(mesh, owned.cells)[mesh.cells.indexOf(trianglesOf(mesh))];
    const summary = {
      forecast: forecastOf(marked, ownedFaces),
      nonManifoldVertices: countWhere(
        singular.map((flag, vertex) => flag & owned.vertices[vertex]),
      ),
    };
    return { edited: { mesh: marked }, summary };
  },
});

/** For each triangle: the workpiece, with room to grow, and the result. */
const BYTES_PER_FACE = 200;

const isPending = (mesh: Mesh): boolean => marksOf(mesh).states.some((state) => state & PENDING);

/** Its outcome is whether anything is left to do. */
export const remeshChunk = defineTask(
  import.meta.url,
  'remeshChunk',
  ({ mesh, locked, options }: RoundInput<RoundOrder>): RoundOutput<boolean> => {
    if (!hasWork(mesh, locked)) return { mesh, changes: 0, outcome: isPending(mesh) };
    const edited = remeshRound(mesh, locked, options);
    return { ...edited, changes: 1, outcome: isPending(edited.mesh) };
  },
  ({ mesh, options }, inputBytes) => {
    const faces = trianglesOf(mesh).indices.length / 3;
    return 8 * inputBytes + BYTES_PER_FACE * Math.max(faces, options.mostFaces);
  },
);
