import {
  boundsOf,
  countCells,
  findAttribute,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  parseLength,
  renameVertices,
  resolveLength,
  selectVertices,
  splitByType,
  withoutNumbers,
  type CellBlock,
  type Length,
  type Mesh,
  type Positions,
  type TypedArray,
} from '@meshpipe/core/internal';
import { dropCollapsed } from './collapsed-cells.js';
import { firstEqualPoints, weldKeys } from './equal-points.js';
import { firstNearPoints } from './near-points.js';

export interface WeldOptions {
  /** Vertices this near become one. Default: 0, so only equal positions do. */
  readonly tolerance?: Length;
}

export interface Renumbering {
  /** The survivor that each point becomes. */
  readonly numbers: Uint32Array;
  /** The point that each survivor is, ascending. */
  readonly survivors: Uint32Array;
}

/** @param leaders For each point, itself or an earlier one. It is overwritten. */
export function followLeaders(leaders: Uint32Array): Renumbering {
  const survivors = new Uint32Array(leaders.length);
  let count = 0;
  for (let point = 0; point < leaders.length; point++) {
    const leader = leaders[point];
    if (leader === point) survivors[count] = point;
    leaders[point] = leader === point ? count++ : leaders[leader];
  }
  return { numbers: leaders, survivors: survivors.subarray(0, count) };
}

function weldPoints(positions: Positions, tolerance: number): Renumbering {
  const equal = followLeaders(firstEqualPoints(weldKeys(positions, tolerance)));
  if (tolerance === 0) return equal;
  const near = followLeaders(firstNearPoints(gatherRows(positions, 3, equal.survivors), tolerance));
  return {
    numbers: gatherRows(near.numbers, 1, equal.numbers),
    survivors: gatherRows(equal.survivors, 1, near.survivors),
  };
}

/** NaN equals NaN, and -0 equals 0. */
export function haveEqualValues(a: TypedArray, b: TypedArray): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

/** Like `weldMesh`, but the cells that collapse stay. @param reach In model units. */
export function joinVertices(mesh: Mesh, reach = 0): Mesh {
  const source = withoutNumbers(mesh);
  const { numbers, survivors } = weldPoints(source.positions, reach);
  const rootOf = gatherRows(survivors, 1, numbers);
  const moved = source.vertexAttributes.filter(
    ({ name, size, values }) =>
      countCells(source) > 0 &&
      !source.cells.some((block) => findAttribute(block.cornerAttributes, name)) &&
      !haveEqualValues(values, gatherRows(values, size, rootOf)),
  );
  const cells = source.cells.map((block) => ({
    ...renameVertices(block, numbers),
    cornerAttributes: [...block.cornerAttributes, ...gatherAttributes(moved, block.indices)],
  }));
  const vertexAttributes = source.vertexAttributes.filter((one) => !moved.includes(one));
  return { ...source, ...selectVertices({ ...source, vertexAttributes }, survivors), cells };
}

/**
 * Joins vertices at one place into the first of them, and drops the cells that collapse.
 * With a tolerance, the survivors are farther apart than that, and no vertex is averaged.
 * An attribute in which joined vertices differ moves to the corners. The order is kept.
 */
export function weldMesh(mesh: Mesh, { tolerance = 0 }: WeldOptions = {}): Mesh {
  const reach = resolveLength(parseLength(tolerance, '--tolerance'), boundsOf(mesh.positions));
  const joined = joinVertices(mesh, reach);
  const blocks = joined.cells.flatMap((block) => splitByType(dropCollapsed(block)) as CellBlock[]);
  return { ...joined, cells: joinBlocks(blocks) };
}
