// One pass over the spooled parts measures them, and one for each layer prints their paths.
import { countCells, type Mesh } from '@meshpipe/core/internal';
import { defineTask, runTasks, type Job } from '@meshpipe/stream/internal';
import type { Camera } from '../camera.js';
import type { Coloring } from '../coloring.js';
import type { Settings } from '../options.js';
import type { Spooled } from '../spool.js';
import { LAYER_END, closeDocument, layersOf, openDocument } from './document.js';
import { EMPTY_MEASURE, aimAtPlane, measureMesh, mergeMeasures } from './measure.js';
import { layerPaths } from './shapes.js';
import { composeSheet, type Sheet } from './sheet.js';

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The text of each vertex and of each cell, the paths, and their bytes. */
const PRINT_EXPANSION = 24;

export const measurePart = defineTask(
  import.meta.url,
  'measurePart',
  ({ mesh, camera }: { mesh: Mesh; camera: Camera }) => measureMesh(mesh, camera),
);

export const printPart = defineTask(
  import.meta.url,
  'printPart',
  ({ mesh, sheet, dimension }: { mesh: Mesh; sheet: Sheet; dimension: number }) =>
    encode(layerPaths(mesh, sheet, dimension)),
  (_, inputBytes) => PRINT_EXPANSION * inputBytes,
);

export async function* svgOfParts(
  job: Job,
  { parts, survey, isVolume }: Spooled,
  coloring: Coloring,
  settings: Settings,
): AsyncGenerator<Uint8Array> {
  function* eachPart<Rest>(phase: string, rest: Rest): Generator<Rest & { mesh: Mesh }> {
    const advance = job.phase(phase, 'cells');
    for (let part = 0; part < parts.length; part++) {
      const mesh = parts.get(part);
      advance(countCells(mesh));
      yield { ...rest, mesh };
    }
  }
  const camera = aimAtPlane(survey.bounds, isVolume, settings);
  let measure = EMPTY_MEASURE;
  for await (const part of runTasks(job, measurePart, eachPart('measuring', { camera }))) {
    measure = mergeMeasures(measure, part);
  }
  const sheet = composeSheet(settings, survey, coloring, camera, measure);
  yield encode(openDocument(sheet));
  for (const { dimension, opening } of layersOf(sheet, survey)) {
    yield encode(opening);
    yield* runTasks(job, printPart, eachPart('drawing', { sheet, dimension }));
    yield encode(LAYER_END);
  }
  yield encode(closeDocument(sheet));
}
