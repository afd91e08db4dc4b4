import type { Mesh } from '@meshpipe/core';
import { defineTask } from '@meshpipe/stream/internal';
import { drawMesh } from './raster/draw.js';
import { BYTES_PER_SAMPLE, createPatch, type Window } from './raster/patch.js';
import type { Scene } from './scene.js';
import { surveyMesh } from './survey.js';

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

export const drawPart = defineTask(
  import.meta.url,
  'drawPart',
  ({ mesh, scene, window }: DrawInput) => {
    const patch = createPatch(window);
    drawMesh(mesh, scene, patch);
    return patch;
  },
  ({ window }, inputBytes) =>
    DRAW_EXPANSION * inputBytes + 2 * BYTES_PER_SAMPLE * window.width * window.height,
);
