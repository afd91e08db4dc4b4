import { findBlock, type Mesh, type Positions } from '@meshpipe/core';

/** The shapes of a planar mesh's triangles, by x and y. Angles are in degrees. */
export interface TriangleStatistics {
  readonly triangles: number;
  /** The four angles are absent when there is no triangle. */
  readonly minAngle?: number;
  readonly meanMinAngle?: number;
  readonly maxAngle?: number;
  readonly meanMaxAngle?: number;
  /**
   * How many triangles have a shape from 0 to 0.1, from 0.1 to 0.2, and so on. The shape is
   * 2√3 × inradius / longest edge: 1 if equilateral, and 0 if flat.
   */
  readonly shapeHistogram: readonly number[];
}

/** What the statistics are made of: plain data that adds up over chunks. Angles are in radians. */
export interface TriangleTally {
  triangles: number;
  minAngle: number;
  maxAngle: number;
  minAngleSum: number;
  maxAngleSum: number;
  readonly shapes: number[];
}

const SHAPE_BINS = 10;

export function emptyTally(): TriangleTally {
  const shapes = new Array<number>(SHAPE_BINS).fill(0);
  return { triangles: 0, minAngle: Math.PI, maxAngle: 0, minAngleSum: 0, maxAngleSum: 0, shapes };
}

// prettier-ignore
function addTriangle(
  tally: TriangleTally, positions: Positions, a: number, b: number, c: number,
): void {
  const abX = positions[3 * b] - positions[3 * a];
  const abY = positions[3 * b + 1] - positions[3 * a + 1];
  const bcX = positions[3 * c] - positions[3 * b];
  const bcY = positions[3 * c + 1] - positions[3 * b + 1];
  const caX = positions[3 * a] - positions[3 * c];
  const caY = positions[3 * a + 1] - positions[3 * c + 1];
  const doubleArea = Math.abs(abX * bcY - abY * bcX);

  // All three corners have the same cross product, so their dot products rank them.
  const atA = -(caX * abX + caY * abY);
  const atB = -(abX * bcX + abY * bcY);
  const atC = -(bcX * caX + bcY * caY);
  const minAngle = Math.atan2(doubleArea, Math.max(atA, atB, atC));
  const maxAngle = Math.atan2(doubleArea, Math.min(atA, atB, atC));
  tally.triangles++;
  tally.minAngle = Math.min(tally.minAngle, minAngle);
  tally.maxAngle = Math.max(tally.maxAngle, maxAngle);
  tally.minAngleSum += minAngle;
  tally.maxAngleSum += maxAngle;

  const ab = Math.sqrt(abX * abX + abY * abY);
  const bc = Math.sqrt(bcX * bcX + bcY * bcY);
  const ca = Math.sqrt(caX * caX + caY * caY);
  const inradius = doubleArea / (ab + bc + ca);
  const shape = doubleArea > 0 ? (2 * Math.sqrt(3) * inradius) / Math.max(ab, bc, ca) : 0;
  tally.shapes[Math.min(SHAPE_BINS - 1, Math.floor(SHAPE_BINS * shape))]++;
}

/** @param leftOut Not 0 for each triangle that is not to count. */
export function tallyTriangles(mesh: Mesh, leftOut?: Uint8Array): TriangleTally {
  const tally = emptyTally();
  const indices = findBlock(mesh, 'triangle')?.indices ?? [];
  for (let at = 0, face = 0; at < indices.length; at += 3, face++) {
    if (leftOut?.[face]) continue;
    addTriangle(tally, mesh.positions, indices[at], indices[at + 1], indices[at + 2]);
  }
  return tally;
}

export function mergeTallies(a: TriangleTally, b: TriangleTally): TriangleTally {
  return {
    triangles: a.triangles + b.triangles,
    minAngle: Math.min(a.minAngle, b.minAngle),
    maxAngle: Math.max(a.maxAngle, b.maxAngle),
    minAngleSum: a.minAngleSum + b.minAngleSum,
    maxAngleSum: a.maxAngleSum + b.maxAngleSum,
    shapes: a.shapes.map((count, bin) => count + b.shapes[bin]),
  };
}

export function statisticsOf(tally: TriangleTally): TriangleStatistics {
  const { triangles, shapes } = tally;
  if (triangles === 0) return { triangles, shapeHistogram: shapes };
  const degrees = (radians: number): number => (180 * radians) / Math.PI;
  return {
    triangles,
    minAngle: degrees(tally.minAngle),
    meanMinAngle: degrees(tally.minAngleSum / triangles),
    maxAngle: degrees(tally.maxAngle),
    meanMaxAngle: degrees(tally.maxAngleSum / triangles),
    shapeHistogram: shapes,
  };
}
