// Cells in a box. Eight far-off sites close every cell outside it, and the cells are then clipped.
import {
  MeshpipeError,
  createMesh,
  uniteBounds,
  type Bounds,
  type Mesh,
  type Point,
  type Precision,
} from '@meshpipe/core/internal';
import { flatAxisOf, type Box } from '../box.js';

export interface VoronoiOptions {
  /** What the cells fill. Default: the bounding box of the points. */
  readonly box?: Box;
}

export interface Domain {
  readonly box: Box;
  /** Holds the box and the points, and no far site. */
  readonly reach: Bounds;
  /** Corners this near to each other, or to a wall, differ only by rounding. */
  readonly tolerance: number;
}

/** The tolerance is the larger of these shares: of the box, and of the size of its coordinates. */
const SHARE_OF_BOX = 2 ** -36;
const SHARE_OF_COORDINATES = 2 ** -46;

/** @param bounds Of at least one point. */
export function domainOf(bounds: Bounds, options: VoronoiOptions): Domain {
  const { box = [...bounds.min, ...bounds.max] } = options;
  const flatAxis = flatAxisOf(box);
  if (flatAxis >= 0) {
    throw new MeshpipeError(
      'input',
      `all points have ${'xyz'[flatAxis]} = ${box[flatAxis]}, so their box has no volume; give a --box of six numbers`,
    );
  }
  const min: Point = [box[0], box[1], box[2]];
  const max: Point = [box[3], box[4], box[5]];
  const shortestSide = Math.min(...max.map((end, axis) => end - min[axis]));
  const rounding = SHARE_OF_COORDINATES * Math.max(...box.map(Math.abs));
  if (shortestSide < 16 * rounding) {
    throw new MeshpipeError(
      'input',
      `the box is only ${shortestSide} thick, which is lost in rounding; give a --box of six numbers`,
    );
  }
  const tolerance = Math.max(SHARE_OF_BOX * shortestSide, rounding);
  return { box, reach: uniteBounds(bounds, { min, max }), tolerance };
}

/** Each place in the box is nearer to every point than to any of these. */
export function farSites({ reach: { min, max } }: Domain, precision: Precision): Mesh {
  const diagonal = Math.hypot(...max.map((end, axis) => end - min[axis]));
  // The second term keeps them clear when they are rounded to float32.
  const gap = 1.5 * diagonal + 2 ** -20 * Math.max(...[...min, ...max].map(Math.abs));
  const positions = new (precision === 'float32' ? Float32Array : Float64Array)(24);
  for (let corner = 0; corner < 8; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * corner + axis] = (corner >> axis) & 1 ? max[axis] + gap : min[axis] - gap;
    }
  }
  return createMesh(positions);
}

/** 1 for each far site. */
export function flagFarSites(xyz: Float64Array, { reach: { min, max } }: Domain): Uint8Array {
  const isFar = new Uint8Array(xyz.length / 3);
  for (let site = 0; site < isFar.length; site++) {
    isFar[site] = Number(xyz[3 * site] < min[0] || xyz[3 * site] > max[0]);
  }
  return isFar;
}

/** Moves each coordinate from `start` up to `end` that is within the tolerance of a wall onto it. */
export function snapToWalls(xyz: Float64Array, start: number, end: number, domain: Domain): void {
  const { box, tolerance } = domain;
  for (let at = start; at < end; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      let value = xyz[at + axis];
      if (Math.abs(value - box[axis]) <= tolerance) value = box[axis];
      else if (Math.abs(value - box[3 + axis]) <= tolerance) value = box[3 + axis];
      // Adding 0 turns -0 into 0, so equal corners have equal bits.
      xyz[at + axis] = value + 0;
    }
  }
}
