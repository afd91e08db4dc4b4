import { boundsOf, isEmptyBounds, type Bounds, type Mesh } from '@meshpipe/core/internal';
import { project, type Camera } from './camera.js';
import type { Coloring } from './coloring.js';
import { layOutLegend, type Legend } from './legend/legend.js';
import type { Settings, Size } from './options.js';
import { SAMPLES, type Window } from './raster/patch.js';
import { chooseStyle, clamp, type Style } from './style.js';
import type { Survey } from './survey.js';

/** All that it takes to draw any part of a mesh. Plain data. */
export interface Scene {
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** Projects to samples, with the nearest point at depth 0. */
  readonly camera: Camera;
  readonly coloring: Coloring;
  readonly style: Style;
  readonly legend?: Legend;
}

/** As a share of the longer side. */
const MARGIN = 0.03;
/** A picture that takes the shape of its mesh is at least this share of its length across. */
const NARROWEST = 0.4;
/** The samples that are held at once, and the most that a task draws. */
const BAND_SAMPLES = 2 ** 19;

/** The box around a mesh as the camera sees it. */
export function silhouetteOf(mesh: Mesh, camera: Camera): Bounds {
  return boundsOf(project(mesh.positions, camera));
}

/** The fewest pixels that a picture of this size can have. */
export function leastPixels(size: Size): number {
  return 'longer' in size ? NARROWEST * size.longer ** 2 : size.width * size.height;
}

/** @param border What is not for the mesh, across and down. */
function fitSize(size: Size, span: readonly number[], border: readonly number[]): number[] {
  if (!('longer' in size)) return [size.width, size.height];
  const { longer } = size;
  const scale = Math.min(...span.map((length, axis) => (longer - border[axis]) / length));
  return span.map((length, axis) =>
    Math.round(clamp(length * scale + border[axis], NARROWEST * longer, longer)),
  );
}

/** @param silhouette Of the whole mesh, through `aimed`. */
export function composeScene(
  { size, wireframe }: Settings,
  survey: Survey,
  coloring: Coloring,
  aimed: Camera,
  silhouette: Bounds,
): Scene {
  const { min, max } = isEmptyBounds(silhouette) ? { min: [0, 0, 0], max: [0, 0, 0] } : silhouette;
  const span = max[0] > min[0] || max[1] > min[1] ? [max[0] - min[0], max[1] - min[1]] : [1, 1];
  const [widest, tallest] =
    'longer' in size ? [size.longer, size.longer] : [size.width, size.height];
  const legend = layOutLegend(coloring, widest, tallest);
  const margin = MARGIN * Math.min(Math.max(widest, tallest), 2 * Math.min(widest, tallest));
  const legendWidth = legend?.width ?? 0;
  const [width, height] = fitSize(size, span, [2 * margin + legendWidth, 2 * margin]);
  const room = [width - legendWidth - 2 * margin, height - 2 * margin];
  const scale = Math.min(room[0] / span[0], room[1] / span[1]);
  const shiftOf = (axis: number): number =>
    SAMPLES * (margin + room[axis] / 2 - (scale * (min[axis] + max[axis])) / 2) - 0.5;
  const camera: Camera = {
    ...aimed,
    scale: SAMPLES * scale,
    shift: [shiftOf(0), shiftOf(1), -SAMPLES * scale * max[2]],
  };
  const side = Math.sqrt(room[0] * room[1]);
  const style = chooseStyle(survey, coloring, wireframe, side, scale * (max[2] - min[2]));
  return { width, height, camera, coloring, style, legend };
}

/** The samples that a part with this silhouette can reach. */
export function windowOf({ camera, style }: Scene, { min, max }: Bounds): Window {
  const reach =
    1 + Math.max(style.pointDot.radius, style.linePen.radius, style.wirePen?.radius ?? 0);
  const place = (value: number, axis: number): number => camera.shift[axis] + camera.scale * value;
  const [left, top] = [0, 1].map((axis) => Math.floor(place(min[axis], axis) - reach));
  const [right, bottom] = [0, 1].map((axis) => Math.ceil(place(max[axis], axis) + reach));
  return { left, top, width: right - left + 1, height: bottom - top + 1 };
}

/** The picture as strips of whole pixels, from the top. */
export function bandsOf({ width, height }: Scene): Window[] {
  const rows = Math.floor(BAND_SAMPLES / (width * SAMPLES ** 2));
  return Array.from({ length: Math.ceil(height / rows) }, (_, band) => ({
    left: 0,
    top: SAMPLES * band * rows,
    width: SAMPLES * width,
    height: SAMPLES * Math.min(rows, height - band * rows),
  }));
}
