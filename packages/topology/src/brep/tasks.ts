import { countCells, type Mesh } from '@meshpipe/core';
import { defineSweep, defineTask, type MapInput, type SweepPiece } from '@meshpipe/stream/internal';
import { triangulated } from './surface.js';
import { surveyPiece, type SurveySettings } from './survey/piece.js';

/** For a piece that is mostly smooth. The stage makes room for the surveys of rough ones. */
const SURVEY_BYTES_PER_TRIANGLE = 400;

export const triangulateChunk = defineTask(
  import.meta.url,
  'triangulateChunk',
  ({ mesh }: MapInput<undefined>): { mesh: Mesh } => ({ mesh: triangulated(mesh) }),
);

export const sweepSurvey = defineSweep(
  import.meta.url,
  'sweepSurvey',
  ({ mesh, open }: SweepPiece, settings: SurveySettings) => surveyPiece(mesh, open, settings),
  ({ piece }, inputBytes) => inputBytes + SURVEY_BYTES_PER_TRIANGLE * countCells(piece.mesh),
);
