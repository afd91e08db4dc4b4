// The sizes by which faces are compared. Only their order matters, so some are left squared.
import { MeshpipeError, type Point } from '@meshpipe/core';
import type { Criterion, FaceCriterion } from './options.js';

/** Never NaN. The vertices come in order of rank, so a face has the same bits from either side. */
export type Measure = (positions: Float64Array, a: number, b: number, c: number) => number;

function squaredDistance(positions: Float64Array, a: number, b: number): number {
  const x = positions[3 * b] - positions[3 * a];
  const y = positions[3 * b + 1] - positions[3 * a + 1];
  const z = positions[3 * b + 2] - positions[3 * a + 2];
  return x * x + y * y + z * z;
}

/** Of twice the area. By the cross product, because Heron's formula fails on needles. */
const squaredArea: Measure = (positions, a, b, c) => {
  const ax = positions[3 * a];
  const ay = positions[3 * a + 1];
  const az = positions[3 * a + 2];
  const ux = positions[3 * b] - ax;
  const uy = positions[3 * b + 1] - ay;
  const uz = positions[3 * b + 2] - az;
  const vx = positions[3 * c] - ax;
  const vy = positions[3 * c + 1] - ay;
  const vz = positions[3 * c + 2] - az;
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  return x * x + y * y + z * z || 0;
};

/** Twice the area over the perimeter. */
const inradius: Measure = (positions, a, b, c) => {
  const ab = Math.sqrt(squaredDistance(positions, a, b));
  const bc = Math.sqrt(squaredDistance(positions, b, c));
  const ca = Math.sqrt(squaredDistance(positions, c, a));
  return Math.sqrt(squaredArea(positions, a, b, c)) / (ab + bc + ca) || 0;
};

/** The formula of the squared inradius, with squared lengths in place of lengths. */
const squaredLengths: Measure = (positions, a, b, c) => {
  const ab = squaredDistance(positions, a, b);
  const bc = squaredDistance(positions, b, c);
  const ca = squaredDistance(positions, c, a);
  const half = (ab + bc + ca) / 2;
  return ((half - ab) * (half - bc) * (half - ca)) / half || 0;
};

const MEASURES = { area: squaredArea, inradius, 'squared-lengths': squaredLengths };

function pointAt(positions: Float64Array, vertex: number): Point {
  return [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
}

function checked(criterion: FaceCriterion): Measure {
  return (positions, a, b, c) => {
    const first = pointAt(positions, a);
    const size: unknown = criterion(first, pointAt(positions, b), pointAt(positions, c));
    if (typeof size === 'number' && !Number.isNaN(size)) return size;
    const fault = `the criterion gave ${String(size)} for a face at (${first.join(', ')})`;
    throw new MeshpipeError('usage', `${fault}; it must give a number`);
  };
}

export function measureOf(criterion: Criterion): Measure {
  return typeof criterion === 'function' ? checked(criterion) : MEASURES[criterion];
}
