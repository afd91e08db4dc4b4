import type { Mesh } from '@meshpipe/core';
import { hasSolids, withoutSolids } from '@meshpipe/geometry/internal';
import { aimCamera } from './camera.js';
import { chooseColoring } from './coloring.js';
import { resolveSettings, type RenderOptions } from './options.js';
import { Picture } from './picture/picture.js';
import { drawMesh } from './raster/draw.js';
import { createPatch } from './raster/patch.js';
import { bandsOf, composeScene, silhouetteOf } from './scene.js';
import { surveyMesh } from './survey.js';

/** A shaded, anti-aliased picture of a mesh in memory, as the bytes of a PNG file. */
export function renderMesh(mesh: Mesh, options: RenderOptions = {}): Uint8Array {
  const settings = resolveSettings(options);
  const skin = withoutSolids(mesh, settings.colorBy);
  const survey = surveyMesh(skin, settings.colorBy);
  const coloring = chooseColoring(survey, settings.colorBy, mesh.metadata?.labels);
  const camera = aimCamera(survey.bounds, hasSolids(mesh), settings);
  const scene = composeScene(settings, survey, coloring, camera, silhouetteOf(skin, camera));
  const picture = new Picture(scene);
  for (const window of bandsOf(scene)) {
    const band = createPatch(window);
    drawMesh(skin, scene, band);
    picture.addBand(band);
  }
  Array.from(picture.develop());
  return picture.toPng();
}
