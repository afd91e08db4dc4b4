import type { Camera } from '../camera.js';
import type { Coloring } from '../coloring.js';
import type { Settings } from '../options.js';
import { SAMPLES } from '../raster/patch.js';
import { composeScene, type Scene } from '../scene.js';
import { clamp } from '../style.js';
import type { Survey } from '../survey.js';
import { refuseFolds, type Measure } from './measure.js';

/** The scene of a PNG, but its camera projects to pixels. */
export interface Sheet extends Scene {
  /** How many decimals coordinates are written with. */
  readonly decimals: number;
}

/** Rounding moves a vertex by less than this share of the shortest edge. */
const ROUNDING = 0.01;
const LEAST_DECIMALS = 2;
/** With the four digits of a pixel, all that a double holds. */
const MOST_DECIMALS = 11;

/** @param measure Of the whole mesh, through `aimed`. */
export function composeSheet(
  settings: Settings,
  survey: Survey,
  coloring: Coloring,
  aimed: Camera,
  measure: Measure,
): Sheet {
  refuseFolds(survey.bounds, measure);
  const scene = composeScene(settings, survey, coloring, aimed, measure.silhouette);
  const { scale, shift } = scene.camera;
  const camera: Camera = {
    ...aimed,
    scale: scale / SAMPLES,
    shift: [(shift[0] + 0.5) / SAMPLES, (shift[1] + 0.5) / SAMPLES, 0],
  };
  const needed = Math.ceil(-Math.log10(ROUNDING * measure.shortestEdge * camera.scale));
  return { ...scene, camera, decimals: clamp(needed, LEAST_DECIMALS, MOST_DECIMALS) };
}
