import { boundsOf, type Mesh } from '@meshpipe/core';
import { hasSolids } from '@meshpipe/geometry/internal';
import { withoutSolids } from '@meshpipe/incidence/internal/kernels';
import { aimCamera } from './camera.js';
import { chooseColoring } from './coloring.js';
import { resolveSettings, type RenderOptions } from './options.js';
import { Picture } from './picture/picture.js';
import { drawMesh } from './raster/draw.js';
import { createPatch } from './raster/patch.js';
import { bandsOf, composeScene, silhouetteOf, type Scene } from './scene.js';
import { surveyMesh, type Survey } from './survey.js';
import { LAYER_END, closeDocument, layersOf, openDocument } from './svg/document.js';
import { aimAtPlane, measureMesh } from './svg/measure.js';
import { layerPaths } from './svg/shapes.js';
import { composeSheet, type Sheet } from './svg/sheet.js';
import { placePlane } from './volume/clip.js';
import { exposeCells } from './volume/expose.js';

function svgOf(mesh: Mesh, survey: Survey, sheet: Sheet): Uint8Array {
  const layers = layersOf(sheet, survey).map(
    ({ dimension, opening }) => opening + layerPaths(mesh, sheet, dimension) + LAYER_END,
  );
  return new TextEncoder().encode(openDocument(sheet) + layers.join('') + closeDocument(sheet));
}

function pngOf(mesh: Mesh, scene: Scene): Uint8Array {
  const picture = new Picture(scene);
  for (const window of bandsOf(scene)) {
    const band = createPatch(window);
    drawMesh(mesh, scene, band);
    picture.addBand(band);
  }
  Array.from(picture.develop());
  return picture.toPng();
}

/** A picture of a mesh in memory, as the bytes of a shaded PNG or of an SVG drawing. */
export function renderMesh(mesh: Mesh, options: RenderOptions = {}): Uint8Array {
  const settings = resolveSettings(options);
  const bounds = boundsOf(mesh.positions);
  const plane = placePlane(bounds, hasSolids(mesh), settings);
  const exposed = exposeCells(mesh, { ...settings, plane });
  const skin = withoutSolids(exposed.mesh, settings.colorBy);
  // A cutaway is seen from where the whole would be.
  const survey = { ...surveyMesh(skin, settings.colorBy), ...(plane && { bounds }) };
  const coloring = chooseColoring(survey, settings.colorBy, mesh.metadata?.labels);
  if (settings.format === 'svg') {
    const camera = aimAtPlane(survey.bounds, hasSolids(mesh), settings);
    const sheet = composeSheet(settings, survey, coloring, camera, measureMesh(skin, camera));
    return svgOf(skin, survey, sheet);
  }
  const camera = aimCamera(survey.bounds, hasSolids(mesh), settings);
  return pngOf(skin, composeScene(settings, survey, coloring, camera, silhouetteOf(skin, camera)));
}
