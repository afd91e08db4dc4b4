// Some modules mean a quad by four indices, and others a tetrahedron.
import type { TypedArray } from '@meshpipe/core';
import { lookUp, type Job, type Table } from '@meshpipe/stream/internal';
import type { Rows } from './rows.js';

const SAMPLE_CELLS = 1024;
/** Below this mean thickness cells are plainly quads. */
const FLAT = 0.02;
/** The six tetrahedra of a cube have 0.19, and a regular one has 0.71. */
const SOLID = 0.06;

/** Six times the volume over the cube of the longest edge. */
function thickness(corners: TypedArray): number {
  const edge = (from: number, to: number): number[] =>
    [0, 1, 2].map((axis) => corners[3 * to + axis] - corners[3 * from + axis]);
  const [u, v, w] = [edge(0, 1), edge(0, 2), edge(0, 3)];
  const lengths = [u, v, w, edge(1, 2), edge(1, 3), edge(2, 3)].map((e) => Math.hypot(...e));
  const minor = (i: number, j: number): number => v[i] * w[j] - v[j] * w[i];
  const volume = u[0] * minor(1, 2) + u[1] * minor(2, 0) + u[2] * minor(0, 1);
  return Math.abs(volume) / Math.max(...lengths) ** 3 || 0;
}

/** Tells by the shape of the first cells, and warns unless they are flat. */
export async function areTetrahedra(job: Job, cells: Rows, positions: Table): Promise<boolean> {
  if (cells.shortest !== 4 || cells.longest !== 4) return false;
  const count = Math.min(SAMPLE_CELLS, cells.lengths.rows);
  const indices = cells.values.slice(0, 4 * count) as Float64Array;
  let mean = 0;
  for await (const corners of lookUp(job, positions, { length: 1, get: () => indices })) {
    for (let cell = 0; cell < count; cell++) mean += thickness(corners.subarray(12 * cell)) / count;
  }
  if (mean > FLAT) {
    const taken = mean > SOLID ? 'tetrahedra' : 'quads';
    const advice = 'to be sure, add "cellTypes" with 9 for each quad or 10 for each tetrahedron';
    job.warn(`the cells of four corners were taken for ${taken} by their shape; ${advice}`);
  }
  return mean > SOLID;
}
