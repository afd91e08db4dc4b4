// The picture is made band by band: each part that reaches into a band is drawn by a task, and
// the patches merge by depth.
import {
  EMPTY_BOUNDS,
  countCells,
  uniteBounds,
  type Bounds,
  type Mesh,
} from '@meshpipe/core/internal';
import { runTasksBorrowing, type Job, type Release, type Shelf } from '@meshpipe/stream/internal';
import { aimCamera } from '../camera.js';
import type { Coloring } from '../coloring.js';
import type { Settings } from '../options.js';
import { createPatch, intersectWindows, mergePatch, type Patch } from '../raster/patch.js';
import { bandsOf, composeScene, silhouetteOf, windowOf, type Scene } from '../scene.js';
import type { Spooled } from '../spool.js';
import { drawPart, type DrawInput } from '../tasks.js';
import { BYTES_PER_PIXEL, Picture } from './picture.js';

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

export function reservePicture(job: Job, pixels: number): Release {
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

export async function pngOfParts(
  job: Job,
  { parts, survey, isVolume }: Spooled,
  coloring: Coloring,
  settings: Settings,
): Promise<Uint8Array> {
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
