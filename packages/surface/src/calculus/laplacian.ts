import {
  MeshpipeError,
  NONE,
  checkChoice,
  countVertices,
  createBlock,
  type Groups,
  type Mesh,
} from '@meshpipe/core/internal';
import { adjacencyOf, neighborsOf } from './adjacency.js';
import { perArea, vertexAreas, type AreaOptions } from './areas.js';
import {
  cornerAfter,
  cornerBefore,
  cotangentWeights,
  measureTriangles,
  triangleIndices,
} from './triangles.js';
import { pointsOf } from './values.js';

export const EDGE_WEIGHTS = ['uniform', 'cotangent'] as const;

/** What an edge weighs: 1, or half the sum of the cotangents of the angles opposite it. */
export type EdgeWeights = (typeof EDGE_WEIGHTS)[number];

export interface LaplacianOptions extends AreaOptions {
  /** Default: `cotangent`. */
  readonly weights?: EdgeWeights;
}

/** The Laplacian of `f` is `(L f)[i] / masses[i]`. L is symmetric, and its rows sum to 0. */
export interface LaplacianMatrix {
  /** Row `i` of L is entries `offsets[i]` up to `offsets[i + 1]`, by column, with its diagonal. */
  readonly offsets: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
  /** The area of each vertex or, with uniform weights, its number of neighbours. */
  readonly masses: Float64Array;
}

type Pattern = Pick<LaplacianMatrix, 'offsets' | 'columns'>;

function patternOf({ starts, members }: Groups): Pattern {
  const offsets = starts.map((start, row) => start + row);
  const columns = new Uint32Array(offsets[offsets.length - 1]);
  // The pattern is symmetric, so writing it column by column sorts the rows.
  const ends = offsets.slice();
  for (let column = 0; column + 1 < starts.length; column++) {
    columns[ends[column]++] = column;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      columns[ends[members[at]]++] = column;
    }
  }
  return { offsets, columns };
}

function entryAt({ offsets, columns }: Pattern, row: number, column: number): number {
  for (let low = offsets[row], high = offsets[row + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return NONE;
}

function balanceRows(pattern: Pattern, values: Float64Array): Float64Array {
  const { offsets } = pattern;
  for (let row = 0; row + 1 < offsets.length; row++) {
    const diagonal = entryAt(pattern, row, row);
    let sum = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) if (at !== diagonal) sum -= values[at];
    values[diagonal] = sum;
  }
  return values;
}

function uniformMatrix(mesh: Mesh): LaplacianMatrix {
  const pattern = patternOf(neighborsOf(adjacencyOf(mesh)));
  const { offsets, columns } = pattern;
  const values = balanceRows(pattern, new Float64Array(columns.length).fill(1));
  const masses = new Float64Array(countVertices(mesh));
  for (let row = 0; row < masses.length; row++) masses[row] = offsets[row + 1] - offsets[row] - 1;
  return { offsets, columns, values, masses };
}

function cotangentMatrix(mesh: Mesh, options: AreaOptions): LaplacianMatrix {
  const indices = triangleIndices(mesh);
  const surface = { ...mesh, cells: [createBlock('triangle', indices)] };
  const pattern = patternOf(neighborsOf(adjacencyOf(surface)));
  const weights = cotangentWeights(measureTriangles(pointsOf(mesh), indices));
  const values = new Float64Array(pattern.columns.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const a = indices[cornerAfter(corner)];
    const b = indices[cornerBefore(corner)];
    values[entryAt(pattern, a, b)] += weights[corner];
    values[entryAt(pattern, b, a)] += weights[corner];
  }
  const masses = vertexAreas(surface, options);
  return { ...pattern, values: balanceRows(pattern, values), masses };
}

/** The Laplacian in compressed rows, for a solver. It is negative semi-definite. */
export function laplacianMatrix(mesh: Mesh, options: LaplacianOptions = {}): LaplacianMatrix {
  const { weights = 'cotangent' } = options;
  checkChoice('weights', weights, EDGE_WEIGHTS);
  return weights === 'uniform' ? uniformMatrix(mesh) : cotangentMatrix(mesh, options);
}

/** The Laplacian of a field with any number of values a vertex, such as the positions. */
export function laplacian(
  mesh: Mesh,
  field: ArrayLike<number>,
  options: LaplacianOptions = {},
): Float64Array {
  const vertexCount = countVertices(mesh);
  const size = field.length === vertexCount ? 1 : field.length / vertexCount;
  if (!Number.isInteger(size) || size === 0) {
    const fault = `${field.length} numbers are no field on ${vertexCount} vertices`;
    throw new MeshpipeError('usage', `${fault}; give each vertex as many`);
  }
  const { offsets, columns, values, masses } = laplacianMatrix(mesh, options);
  const sums = new Float64Array(field.length);
  for (let row = 0; row < vertexCount; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      for (let k = 0; k < size; k++) {
        sums[size * row + k] +=
          values[at] * (field[size * columns[at] + k] - field[size * row + k]);
      }
    }
  }
  return perArea(sums, masses);
}
