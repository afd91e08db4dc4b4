// What a drawing must know of the whole mesh as the camera sees it. Measures of parts merge.
import {
  CELL_TYPES,
  EMPTY_BOUNDS,
  MeshpipeError,
  boundsOf,
  uniteBounds,
  type Bounds,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { aimCamera, isFlat, project, type Camera } from '../camera.js';
import type { Settings } from '../options.js';
import { outlinesOf, ringArea, type Outlines } from './outlines.js';

export interface Measure {
  readonly silhouette: Bounds;
  /** The shortest edge that is longer than 0. */
  readonly shortestEdge: number;
  /** The area of the faces that are wound one way, and the other. */
  readonly frontArea: number;
  readonly backArea: number;
}

export const EMPTY_MEASURE: Measure = {
  silhouette: EMPTY_BOUNDS,
  shortestEdge: Infinity,
  frontArea: 0,
  backArea: 0,
};

/** Less of the area than this facing the other way is slivers, not a second layer. */
const FOLDED_SHARE = 1e-3;

export function mergeMeasures(a: Measure, b: Measure): Measure {
  return {
    silhouette: uniteBounds(a.silhouette, b.silhouette),
    shortestEdge: Math.min(a.shortestEdge, b.shortestEdge),
    frontArea: a.frontArea + b.frontArea,
    backArea: a.backArea + b.backArea,
  };
}

function shortestEdgeOf({ indices, next }: Outlines, points: Float64Array): number {
  let least = Infinity;
  for (let corner = 0; corner < indices.length; corner++) {
    const from = 3 * indices[corner];
    const to = 3 * indices[next[corner]];
    const squared = (points[to] - points[from]) ** 2 + (points[to + 1] - points[from + 1]) ** 2;
    if (squared > 0 && squared < least) least = squared;
  }
  return Math.sqrt(least);
}

function measureBlock(block: CellBlock, points: Float64Array): Measure {
  const outlines = outlinesOf(block);
  const { offsets } = outlines;
  const faceCount = CELL_TYPES[block.type].dimension === 2 ? offsets.length - 1 : 0;
  let frontArea = 0;
  let backArea = 0;
  for (let cell = 0; cell < faceCount; cell++) {
    const area = ringArea(outlines, points, offsets[cell]);
    if (area > 0) frontArea += area;
    else backArea -= area;
  }
  return { ...EMPTY_MEASURE, shortestEdge: shortestEdgeOf(outlines, points), frontArea, backArea };
}

export function measureMesh(mesh: Mesh, camera: Camera): Measure {
  const points = project(mesh.positions, camera);
  return mesh.cells
    .map((block) => measureBlock(block, points))
    .reduce(mergeMeasures, { ...EMPTY_MEASURE, silhouette: boundsOf(points) });
}

/** Square on to a flat mesh, and else down z, as on a map. */
export function aimAtPlane(bounds: Bounds, isVolume: boolean, settings: Settings): Camera {
  if (isVolume) throw new MeshpipeError('input', 'an SVG cannot show a volume; draw it as a PNG');
  if (settings.view || isFlat(bounds)) return aimCamera(bounds, false, settings);
  return aimCamera(bounds, false, { ...settings, view: [0, 0, 1], up: settings.up ?? [0, 1, 0] });
}

/** A drawing has no depth, so it cannot hide one layer of a surface behind another. */
export function refuseFolds(bounds: Bounds, { frontArea, backArea }: Measure): void {
  if (isFlat(bounds) || Math.min(frontArea, backArea) <= FOLDED_SHARE * (frontArea + backArea)) {
    return;
  }
  throw new MeshpipeError(
    'input',
    'an SVG shows a planar mesh or a terrain, and this surface faces both towards the viewer and away; draw it as a PNG',
  );
}
