// The mesh is spooled, since the frame and the colours depend on all of it.
import { countVertices, type Mesh, type Metadata } from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { skinOfChunks } from '@meshpipe/measure/internal';
import { Shelf, runTasks, type Chunk, type Job } from '@meshpipe/stream/internal';
import { EMPTY_SURVEY, mergeSurveys, type Survey } from './survey.js';
import { surveyPart } from './tasks.js';

export interface Spooled {
  readonly parts: Shelf<Mesh>;
  readonly survey: Survey;
  readonly metadata?: Metadata;
  readonly isVolume: boolean;
}

/** With nothing but the attribute that is to be shown. */
function strip(mesh: Mesh, shown = 'color'): Mesh {
  const isShown = ({ name }: { name: string }): boolean => name === shown;
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellNumbers: undefined,
    cellAttributes: block.cellAttributes.filter(isShown),
    cornerAttributes: block.cornerAttributes.filter(isShown),
  }));
  const vertexAttributes = mesh.vertexAttributes.filter(isShown);
  return { positions: mesh.positions, vertexAttributes, cells };
}

export async function spool(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  colorBy?: string,
): Promise<Spooled> {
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
  async function* inputs(): AsyncGenerator<{ mesh: Mesh; colorBy?: string }> {
    for await (const mesh of skinOfChunks(job, watched(), colorBy)) {
      if (countVertices(mesh) > 0) parts.push(strip(mesh, colorBy));
      yield { mesh: { ...mesh, metadata: undefined }, colorBy };
    }
  }
  let survey = EMPTY_SURVEY;
  for await (const part of runTasks(job, surveyPart, inputs())) survey = mergeSurveys(survey, part);
  return { parts, survey, metadata, isVolume };
}
