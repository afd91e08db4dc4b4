import { keepSpecimen, type Mesh } from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import { drawMesh } from './raster/draw.js';
import { Light } from './raster/light.js';
import { BYTES_PER_SAMPLE, createPatch, type Window } from './raster/patch.js';
import { Rasterizer } from './raster/rasterizer.js';
import type { Scene } from './scene.js';
import { surveyMesh } from './survey.js';
import { exposeCells, type Exposure } from './volume/expose.js';

export const exposePart = defineTask(
  import.meta.url,
  'exposePart',
  (input: (Exposure & { mesh: Mesh }) | null) => input && exposeCells(input.mesh, input),
);

export const surveyPart = defineTask(
  import.meta.url,
  'surveyPart',
  ({ mesh, colorBy }: { mesh: Mesh; colorBy?: string }) => surveyMesh(mesh, colorBy),
);

export interface DrawInput {
  readonly mesh: Mesh;
  readonly scene: Scene;
  readonly window: Window;
}

/** Projected vertices, tones, and the triangles of polygons with their corners' positions. */
const DRAW_EXPANSION = 8;

function emptyRasterizer(): object {
  const patch = createPatch({ left: 0, top: 0, width: 0, height: 0 });
  return new Rasterizer(patch, new Float64Array(0), new Light(0));
}

export const drawPart = defineTask(
  import.meta.url,
  'drawPart',
  ({ mesh, scene, window }: DrawInput) => {
    const patch = createPatch(window);
    drawMesh(mesh, scene, patch);
    keepSpecimen(emptyRasterizer);
    return patch;
  },
  ({ window }, inputBytes) =>
    DRAW_EXPANSION * inputBytes + 2 * BYTES_PER_SAMPLE * window.width * window.height,
);
