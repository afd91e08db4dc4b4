import { countVertices, type Mesh } from '@meshpipe/core/internal';
import {
  besideRest,
  defineRingSweep,
  defineTask,
  splitByBlock,
  type RoundInput,
  type RoundOutput,
} from '@meshpipe/stream/internal';
import type { Counts } from './census.js';
import { blockOf, type Layout } from './layout.js';
import { changedWithin, findChanges, type CreatedCells } from './measures/changed-volume.js';
import { repairPiece, type PieceFigures, type PieceOrder } from './repair-piece.js';
import { setAside } from './rest.js';
import { withMarks } from './state.js';
import { surveyLabels, type SurveyOptions } from './survey.js';

export interface SweepOptions extends SurveyOptions {
  /** The name of the vertex attribute that gets the marks. Without it, no mesh is made. */
  readonly marks?: string;
}

export interface Summary {
  readonly counts: Counts;
  readonly borders?: Mesh;
}

interface RoundOrder extends PieceOrder {
  /** Then no cell rests. */
  readonly startsPass: boolean;
}

/** The tables of a chunk with room to grow, what insertions add, and the copies of the result. */
const REPAIR_EXPANSION = 12;

export const surveyPiece = defineRingSweep<SweepOptions, Summary>(import.meta.url, 'surveyPiece', {
  rings: () => 1,
  run(mesh, options, owned) {
    const block = mesh.cells.indexOf(blockOf(mesh, options.layout));
    const cells = splitByBlock(mesh, owned.cells)[block];
    const { census, marks, borders } = surveyLabels(mesh, options, { ...owned, cells });
    const edited = options.marks ? { mesh: withMarks(mesh, marks, options.marks) } : undefined;
    return { edited, summary: { counts: census.counts(), borders } };
  },
});

export const repairChunk = defineTask(
  import.meta.url,
  'repairChunk',
  ({ mesh, locked, options }: RoundInput<RoundOrder>): RoundOutput<PieceFigures> => {
    const edit = repairPiece(mesh, locked, options);
    const isBesideRest = besideRest(mesh, countVertices(edit.mesh));
    if (options.startsPass) isBesideRest.fill(0);
    const parts = locked.includes(1)
      ? setAside(edit.mesh, options.layout, locked, isBesideRest)
      : { mesh: edit.mesh };
    // The plan judges progress, by what is left.
    return { ...parts, changes: 1, outcome: edit.figures };
  },
  (_, inputBytes) => REPAIR_EXPANSION * inputBytes,
);

interface MeasureInput {
  readonly mesh: Mesh;
  readonly layout: Layout;
}

export const changesOfChunk = defineTask(
  import.meta.url,
  'changesOfChunk',
  ({ mesh, layout }: MeasureInput) => findChanges(mesh, layout),
);

export const clipCreated = defineTask(
  import.meta.url,
  'clipCreated',
  ({ mesh, layout, created }: MeasureInput & { created: CreatedCells }) =>
    changedWithin(mesh, layout, created),
);
