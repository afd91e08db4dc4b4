// Convex polygons and the planes that cut them. Lengths are in cells.
import type { Point } from '@meshpipe/core';
import { mapAxes } from '../../contour/grid.js';

/** Three coordinates for each corner. */
export type Polygon = readonly number[];
/** A unit normal, which points to the front, and the height of the origin. */
export type Plane = readonly [x: number, y: number, z: number, offset: number];

/** A corner this near to a plane is on it. Slivers from rounding are thinner, and hold no node. */
const THICKNESS = 1e-6;

export function heightOver(plane: Plane, x: number, y: number, z: number): number {
  return plane[0] * x + plane[1] * y + plane[2] * z + plane[3];
}

function heightOfCorner(plane: Plane, polygon: Polygon, at: number): number {
  const height = heightOver(plane, polygon[at], polygon[at + 1], polygon[at + 2]);
  return Math.abs(height) > THICKNESS ? height : 0;
}

/** The normal, as long as the area. The polygon need not be flat. */
function areaVector(polygon: Polygon): Point {
  return mapAxes((axis) => {
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    let sum = 0;
    for (let at = 3; at + 3 < polygon.length; at += 3) {
      sum += (polygon[at + u] - polygon[u]) * (polygon[at + 3 + v] - polygon[v]);
      sum -= (polygon[at + v] - polygon[v]) * (polygon[at + 3 + u] - polygon[u]);
    }
    return sum / 2;
  });
}

export const areaOf = (polygon: Polygon): number => Math.hypot(...areaVector(polygon));

export function centreOf(polygon: Polygon): Point {
  return mapAxes((axis) => {
    let sum = 0;
    for (let at = axis; at < polygon.length; at += 3) sum += polygon[at];
    return (3 * sum) / polygon.length;
  });
}

/** Newell's plane, or undefined if there is no area. */
export function planeOf(polygon: Polygon): Plane | undefined {
  const area = areaOf(polygon);
  if (area === 0) return undefined;
  const [x, y, z] = areaVector(polygon).map((part) => part / area);
  return [x, y, z, -heightOver([x, y, z, 0], ...centreOf(polygon))];
}

/** The part of a plane that is over a square, seen along the axis nearest to its normal. */
export function sheetOf(plane: Plane, centre: Point, radius: number): Polygon {
  const sizes = plane.slice(0, 3).map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  return [0, 1, 2, 3].flatMap((corner) => {
    const point: [number, number, number] = [...centre];
    point[(axis + 1) % 3] += corner === 1 || corner === 2 ? radius : -radius;
    point[(axis + 2) % 3] += corner >= 2 ? radius : -radius;
    point[axis] -= heightOver(plane, ...point) / plane[axis];
    return point;
  });
}

/** The parts in front of a plane and behind it. A polygon that lies on it has neither. */
export function split(polygon: Polygon, plane: Plane): [front?: Polygon, back?: Polygon] {
  let hasFront = false;
  let hasBack = false;
  for (let at = 0; at < polygon.length; at += 3) {
    const height = heightOfCorner(plane, polygon, at);
    hasFront ||= height > 0;
    hasBack ||= height < 0;
  }
  if (!hasFront || !hasBack) return [hasFront ? polygon : undefined, hasBack ? polygon : undefined];
  const front: number[] = [];
  const back: number[] = [];
  for (let at = 0; at < polygon.length; at += 3) {
    const next = (at + 3) % polygon.length;
    const from = heightOfCorner(plane, polygon, at);
    const to = heightOfCorner(plane, polygon, next);
    if (from >= 0) front.push(polygon[at], polygon[at + 1], polygon[at + 2]);
    if (from <= 0) back.push(polygon[at], polygon[at + 1], polygon[at + 2]);
    if (from * to >= 0) continue;
    for (let k = 0; k < 3; k++) {
      const cut = polygon[at + k] + (from / (from - to)) * (polygon[next + k] - polygon[at + k]);
      front.push(cut);
      back.push(cut);
    }
  }
  return [front, back];
}
