import { countCells, type Mesh } from '@meshpipe/core';
import {
  defineHaloTask,
  defineSweep,
  defineTask,
  type MapInput,
  type SweepPiece,
} from '@meshpipe/stream/internal';
import { pairSplitQuads } from './split-quads.js';
import { triangulated } from './surface.js';
import { surveyPiece, type SurveySettings } from './survey/piece.js';

/** For a piece that is mostly smooth. The stage makes room for the surveys of rough ones. */
const SURVEY_BYTES_PER_TRIANGLE = 400;

export const triangulateChunk = defineTask(
  import.meta.url,
  'triangulateChunk',
  ({ mesh }: MapInput<undefined>): { mesh: Mesh } => ({ mesh: triangulated(mesh) }),
);

export const pairQuadsOfChunk = defineHaloTask(import.meta.url, 'pairQuadsOfChunk', (skin) => ({
  edited: pairSplitQuads(skin),
  summary: undefined,
}));

export const sweepSurvey = defineSweep(
  import.meta.url,
  'sweepSurvey',
  ({ mesh, open }: SweepPiece, settings: SurveySettings) => surveyPiece(mesh, open, settings),
  ({ piece }, inputBytes) => inputBytes + SURVEY_BYTES_PER_TRIANGLE * countCells(piece.mesh),
);
