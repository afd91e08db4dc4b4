import {
  diagonalOf,
  isEmptyBounds,
  type Bounds,
  type Point,
  type Positions,
} from '@meshpipe/core/internal';
import { NAMED_VIEWS, type Settings } from './options.js';

/** A parallel projection: a point lands at `shift + scale * axes * (point - centre)`. */
export interface Camera {
  readonly centre: Point;
  /** To the right, down, and towards the viewer. */
  readonly axes: readonly [Point, Point, Point];
  readonly scale: number;
  readonly shift: Point;
}

/** A side below this share of the diagonal makes a mesh flat. */
const FLAT = 1e-4;
/** A mesh this low for its ground plan is terrain, or lies like it. */
const LOW = 0.6;
/** Only maps have coordinates this large. */
const MAP_COORDINATE = 1e5;

const STANDING_VIEW: Point = [0.4, 0.28, 1];
const OVERVIEW: Point = [0.55, 0.75, 1];

function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

function pointOf(coordinate: (axis: number) => number): Point {
  return [coordinate(0), coordinate(1), coordinate(2)];
}

export function normalize(vector: Point): Point {
  const length = Math.hypot(...vector);
  return pointOf((axis) => vector[axis] / length);
}

/** The axis along which the box has no thickness, z first, or -1. */
function flatAxisOf(bounds: Bounds): number {
  const limit = FLAT * diagonalOf(bounds);
  return bounds.max.findLastIndex((greatest, axis) => greatest - bounds.min[axis] <= limit);
}

export function isFlat(bounds: Bounds): boolean {
  return flatAxisOf(bounds) >= 0;
}

function isLowAlong({ min, max }: Bounds, axis: number): boolean {
  const [height, width, depth] = pointOf((k) => max[(axis + k) % 3] - min[(axis + k) % 3]);
  return height < LOW * Math.min(width, depth);
}

function guessUp(bounds: Bounds, isVolume: boolean): Point {
  const flatAxis = flatAxisOf(bounds);
  if (flatAxis >= 0) return pointOf((axis) => (axis === flatAxis ? 1 : 0));
  const isMap = Math.max(Math.abs(bounds.min[0]), Math.abs(bounds.min[1])) > MAP_COORDINATE;
  return isVolume || isMap || isLowAlong(bounds, 2) ? [0, 0, 1] : [0, 1, 0];
}

/** Looks at the middle of the box, in model units. x runs to the right, unless it is up. */
export function aimCamera(bounds: Bounds, isVolume: boolean, settings: Settings): Camera {
  const up = settings.up ?? guessUp(bounds, isVolume);
  const right: Point = up[0] === 0 ? [1, 0, 0] : [0, 1, 0];
  const front = cross(right, up);
  const toModel = ([r, u, f]: Point): Point =>
    pointOf((axis) => r * right[axis] + u * up[axis] + f * front[axis]);
  const flatAxis = flatAxisOf(bounds);
  const isStanding = up[2] === 0 && !isVolume && !isLowAlong(bounds, 1);
  const usual =
    flatAxis >= 0
      ? pointOf((axis) => (axis === flatAxis ? up[axis] || front[axis] || 1 : 0))
      : toModel(isStanding ? STANDING_VIEW : OVERVIEW);
  const { view = usual } = settings;
  const towards = normalize(typeof view === 'string' ? toModel(NAMED_VIEWS[view]) : view);
  const sideways = cross(up, towards);
  const across = sideways.some((part) => part !== 0) ? normalize(sideways) : right;
  return {
    centre: pointOf((axis) =>
      isEmptyBounds(bounds) ? 0 : bounds.min[axis] / 2 + bounds.max[axis] / 2,
    ),
    axes: [across, cross(across, towards), towards],
    scale: 1,
    shift: [0, 0, 0],
  };
}

export function project(positions: Positions, camera: Camera): Float64Array {
  const { centre, axes, scale, shift } = camera;
  const [centreX, centreY, centreZ] = centre;
  const projected = new Float64Array(positions.length);
  for (let axis = 0; axis < 3; axis++) {
    const [x, y, z] = axes[axis];
    const offset = shift[axis];
    for (let i = 0; i < positions.length; i += 3) {
      const along =
        x * (positions[i] - centreX) +
        y * (positions[i + 1] - centreY) +
        z * (positions[i + 2] - centreZ);
      projected[i + axis] = offset + scale * along;
    }
  }
  return projected;
}
