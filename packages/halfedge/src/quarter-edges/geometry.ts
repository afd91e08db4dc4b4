// The planes of the faces, and the points that stand for them in the dual.
import { MeshpipeError, type Point } from '@meshpipe/core/internal';
import { dot, pointAt, pointBy, polygonNormal } from '../surface/points.js';
import { reverse } from './loops.js';
import type { QuarterEdges } from './quarter-edges.js';

/** a, b, c, d of ax + by + cz = d. Unlike a polar point, it is finite for a plane through 0. */
export type Plane = [number, number, number, number];

/** As a share of the largest coordinate: what rounding to single precision can hide, with room. */
const FLATNESS = 1e-6;

export function meanOf({ positions }: QuarterEdges, vertices: readonly number[]): Point {
  const sumOf = (axis: number) => vertices.reduce((sum, v) => sum + positions[3 * v + axis], 0);
  return pointBy((axis) => sumOf(axis) / vertices.length);
}

/** Through the mean of the corners, with a unit normal on the face's outer side; or zeros. */
export function planeOf(mesh: QuarterEdges, face: number): Plane {
  const vertices = mesh.verticesOfFace(face);
  const normal = polygonNormal(vertices.map((vertex) => pointAt(mesh.positions, vertex)));
  const length = Math.hypot(...normal);
  if (length === 0) return [0, 0, 0, 0];
  const unit = pointBy((axis) => normal[axis] / length);
  return [...unit, dot(unit, meanOf(mesh, vertices))];
}

const heightOver = ([a, b, c, d]: Plane, point: Point): number => dot([a, b, c], point) - d;

/** Whether it is one closed sphere that bends inwards at every edge, and has its centre inside. */
export function isConvex(mesh: QuarterEdges, centre: Point): boolean {
  const faces = mesh.faces();
  if (mesh.vertices().length - mesh.edges().length + faces.length !== 2) return false;
  let tolerance = 0;
  for (const x of mesh.positions) tolerance = Math.max(tolerance, FLATNESS * Math.abs(x));
  return faces.every((face) => {
    const plane = planeOf(mesh, face);
    if (mesh.isHole(face) || heightOver(plane, centre) >= -tolerance) return false;
    return mesh.edgesOfFace(face).every((q) => {
      const beyond = mesh.origin(reverse(mesh.previous(q)));
      return heightOver(plane, pointAt(mesh.positions, beyond)) <= tolerance;
    });
  });
}

/**
 * The pole of a face in the unit sphere about `centre`: the point p with (p - centre) ·
 * (x - centre) = 1 for all x of its plane.
 * @throws MeshpipeError if the plane passes through the centre.
 */
export function poleOf(mesh: QuarterEdges, face: number, centre: Point): Point {
  const plane = planeOf(mesh, face);
  const depth = -heightOver(plane, centre);
  const pole = pointBy((axis) => centre[axis] + plane[axis] / depth);
  if (pole.every(Number.isFinite)) return pole;
  const fault = `face ${face} has no area, or its plane passes through the centre`;
  throw new MeshpipeError('input', `${fault}; placement: 'centroid' needs no plane`);
}
