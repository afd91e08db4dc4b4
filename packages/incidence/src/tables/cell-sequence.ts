import {
  concatCells,
  createBlock,
  dimensionOf,
  indicesWhere,
  selectCells,
  typeCodesOf,
  type CellBatch,
  type Mesh,
} from '@meshpipe/core/internal';
import { DIMENSION_OF_CODE } from './reference-cells.js';

/** The cells of all blocks as one batch: in their source's order, or else block after block. */
export function cellSequence(mesh: Mesh): CellBatch {
  if (mesh.cells.length === 0) return createBlock('vertex', []);
  const cells = concatCells<CellBatch>(mesh.cells);
  const numbers = cells.cellNumbers;
  if (!numbers || numbers.every((number, i) => i === 0 || numbers[i - 1] < number)) return cells;
  const order = Uint32Array.from(numbers.keys()).sort((a, b) => numbers[a] - numbers[b]);
  return selectCells(cells, order);
}

/** Like `cellSequence`, for one dimension. A lone block in order is not copied. */
export function sequenceOfDimension(mesh: Mesh, dimension: number): CellBatch {
  const cells = mesh.cells.filter(({ type }) => dimensionOf(type) === dimension);
  return cellSequence({ ...mesh, cells });
}

/** Where the cells of a dimension are in a batch. */
export function placesOfDimension(cells: CellBatch, dimension: number): Uint32Array {
  const dimensions = typeCodesOf(cells).map((code) => DIMENSION_OF_CODE[code]);
  return indicesWhere(dimensions, dimension);
}

export function cellsOfDimension(cells: CellBatch, dimension: number): CellBatch {
  const places = placesOfDimension(cells, dimension);
  return places.length === typeCodesOf(cells).length ? cells : selectCells(cells, places);
}
