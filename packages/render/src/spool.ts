// The mesh is spooled, since the frame and the colours depend on all of it.
import {
  countVertices,
  findBlock,
  isScratch,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { skinOfChunks } from '@meshpipe/incidence/internal';
import {
  Shelf,
  followEdit,
  runTasks,
  runTasksWith,
  spoolChunks,
  type Chunk,
  type Job,
  type Sequence,
} from '@meshpipe/stream/internal';
import type { Settings } from './options.js';
import { EMPTY_SURVEY, mergeSurveys, type Survey } from './survey.js';
import { exposePart, surveyPart } from './tasks.js';
import { placePlane } from './volume/clip.js';
import type { Exposure } from './volume/expose.js';

export interface Spooled {
  readonly parts: Shelf<Mesh>;
  readonly survey: Survey;
  readonly metadata?: Metadata;
  readonly isVolume: boolean;
}

/** With nothing but the attribute that is to be shown, and the marks of solids. */
function strip(mesh: Mesh, shown = 'color'): Mesh {
  const isShown = ({ name }: { name: string }): boolean => name === shown || isScratch({ name });
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellNumbers: undefined,
    cellAttributes: block.cellAttributes.filter(isShown),
    cornerAttributes: block.cornerAttributes.filter(isShown),
  }));
  const vertexAttributes = mesh.vertexAttributes.filter(isShown);
  return { positions: mesh.positions, vertexAttributes, cells };
}

async function* exposed(
  job: Job,
  chunks: Sequence<Chunk>,
  exposure: Exposure,
): AsyncGenerator<Chunk> {
  const hasWork = (mesh: Mesh) =>
    exposure.plane || findBlock(mesh, 'polyhedron') || (exposure.wireframe && hasSolids(mesh));
  const outputs = runTasksWith(job, exposePart, chunks, ({ mesh }) =>
    hasWork(mesh) ? { mesh, ...exposure } : null,
  );
  for await (const [chunk, edited] of outputs) {
    yield edited ? { ...followEdit(chunk, edited), closes: chunk.closes } : chunk;
  }
}

export async function spool(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  settings: Settings,
): Promise<Spooled> {
  const { colorBy, wireframe } = settings;
  const parts = new Shelf<Mesh>(job);
  let metadata: Metadata | undefined;
  let isVolume = false;
  async function* watched(): AsyncGenerator<Chunk> {
    for await (const chunk of chunks) {
      metadata ??= chunk.mesh.metadata;
      isVolume ||= hasSolids(chunk.mesh);
      yield chunk;
    }
  }
  // The plane depends on the bounds, so a cutaway needs a pass more.
  const store = settings.clip && (await spoolChunks(job, watched()));
  const bounds = store?.totals().bounds;
  const plane = bounds && placePlane(bounds, isVolume, settings);
  const cells = exposed(job, store?.replay() ?? watched(), { plane, wireframe, colorBy });
  async function* inputs(): AsyncGenerator<{ mesh: Mesh; colorBy?: string }> {
    for await (const mesh of skinOfChunks(job, cells, colorBy)) {
      if (countVertices(mesh) > 0) parts.push(strip(mesh, colorBy));
      yield { mesh: { ...mesh, metadata: undefined }, colorBy };
    }
  }
  let survey = EMPTY_SURVEY;
  for await (const part of runTasks(job, surveyPart, inputs())) survey = mergeSurveys(survey, part);
  store?.dispose();
  return { parts, survey: { ...survey, bounds: bounds ?? survey.bounds }, metadata, isVolume };
}
