// The mesh is spooled, since the frame depends on all of it. The picture is then made band by
// band: each part that reaches into a band is drawn by a task, and the patches merge by depth.
import type { Duplex } from 'node:stream';
import {
  EMPTY_BOUNDS,
  countCells,
  countVertices,
  uniteBounds,
  type Bounds,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { hasSolids } from '@meshpipe/geometry/internal';
import { skinOfChunks } from '@meshpipe/measure/internal';
import {
  Shelf,
  createStage,
  runTasks,
  runTasksBorrowing,
  type Chunk,
  type Job,
  type Release,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { aimCamera } from './camera.js';
import { chooseColoring } from './coloring.js';
import { resolveSettings, type RenderOptions, type Settings } from './options.js';
import { BYTES_PER_PIXEL, Picture } from './picture/picture.js';
import { createPatch, intersectWindows, mergePatch, type Patch } from './raster/patch.js';
import { bandsOf, composeScene, leastPixels, silhouetteOf, windowOf, type Scene } from './scene.js';
import { EMPTY_SURVEY, mergeSurveys, type Survey } from './survey.js';
import { drawPart, surveyPart, type DrawInput } from './tasks.js';

interface Spooled {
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

async function spool(job: Job, chunks: AsyncIterable<Chunk>, colorBy?: string): Promise<Spooled> {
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

/** The patches of all parts, band after band. */
async function* drawParts(
  job: Job,
  scene: Scene,
  parts: Shelf<Mesh>,
  silhouettes: readonly Bounds[],
): AsyncGenerator<Patch> {
  const visits = bandsOf(scene).flatMap((band) =>
    silhouettes.flatMap((silhouette, part) => {
      const window = intersectWindows(band, windowOf(scene, silhouette));
      return window ? [{ part, window }] : [];
    }),
  );
  const advance = job.phase('drawing', 'cells');
  function* inputs(): Generator<DrawInput> {
    const drawn = new Set<number>();
    for (const { part, window } of visits) {
      const mesh = parts.get(part);
      yield { mesh, scene, window };
      if (!drawn.has(part)) advance(countCells(mesh));
      drawn.add(part);
    }
  }
  if (parts.length > 1) {
    yield* runTasksBorrowing(job, drawPart, inputs());
    return;
  }
  // A mesh of one chunk starts no worker.
  for (const input of inputs()) {
    await job.checkpoint();
    yield drawPart.run(input);
  }
}

function reservePicture(job: Job, pixels: number): Release {
  return job.reserve(BYTES_PER_PIXEL * pixels, 'a picture of this --size');
}

async function assemble(job: Job, scene: Scene, patches: AsyncIterable<Patch>): Promise<Picture> {
  reservePicture(job, scene.width * scene.height);
  const picture = new Picture(scene);
  const windows = bandsOf(scene);
  let band: Patch | undefined;
  for await (const patch of patches) {
    if (!band || !intersectWindows(band, patch)) {
      if (band) picture.addBand(band);
      band = createPatch(windows[Math.floor(patch.top / windows[0].height)]);
    }
    mergePatch(patch, band);
  }
  if (band) picture.addBand(band);
  const steps = picture.develop();
  while (!steps.next().done) await job.checkpoint();
  return picture;
}

async function renderChunks(
  job: Job,
  chunks: AsyncIterable<Chunk>,
  settings: Settings,
): Promise<Uint8Array> {
  // Only a trial, so that a picture that cannot fit is refused before the input is read.
  reservePicture(job, leastPixels(settings.size))();
  const { parts, survey, metadata, isVolume } = await spool(job, chunks, settings.colorBy);
  const coloring = chooseColoring(survey, settings.colorBy, metadata?.labels);
  const camera = aimCamera(survey.bounds, isVolume, settings);
  const silhouettes: Bounds[] = [];
  for (const mesh of parts.borrow()) {
    silhouettes.push(silhouetteOf(mesh, camera));
    await job.checkpoint();
  }
  const whole = silhouettes.reduce(uniteBounds, EMPTY_BOUNDS);
  const scene = composeScene(settings, survey, coloring, camera, whole);
  const picture = await assemble(job, scene, drawParts(job, scene, parts, silhouettes));
  return picture.toPng();
}

/**
 * A stage from chunks to the bytes of a PNG file: those that `renderMesh` gives for the whole mesh.
 *
 * @example await pipeline(readMesh('scan.ply'), render(), createWriteStream('scan.png'));
 */
export function render(options: RenderOptions & StageOptions = {}): Duplex {
  const settings = resolveSettings(options);
  return createStage<Chunk, Uint8Array>(options, async function* (chunks, job) {
    yield await renderChunks(job, chunks, settings);
  });
}
