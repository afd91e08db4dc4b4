import { concatArrays, numberRange } from './arrays.js';
import { concatAttributes, gatherAttributes, sliceAttributes } from './attributes.js';
import { CELL_TYPES, cellTypeOfCode, type CellType } from './cell-types.js';
import { MeshpipeError } from './errors.js';
import { blockLength, fixedCorners, type Cells, type Mesh } from './mesh.js';
import { eachGroup, gatherRows } from './rows.js';
import { concatNumbers } from './vertices.js';

/** Cells of any types in one sequence, as files list them. Indices count over the whole file. */
export interface CellBatch extends Cells {
  readonly indices: Uint32Array | Float64Array;
}

/** Where each cell's corners start, and where the last one's end, for any type. */
export function cornerOffsets(cells: Cells): Uint32Array {
  if (cells.offsets) return cells.offsets;
  const corners = fixedCorners(cells);
  const offsets = new Uint32Array(blockLength(cells) + 1);
  for (let cell = 0; cell < offsets.length; cell++) offsets[cell] = cell * corners;
  return offsets;
}

/** The code of each cell's type, whether the types are mixed or not. */
export function typeCodesOf(cells: Cells): Uint8Array {
  if (cells.typeCodes) return cells.typeCodes;
  return new Uint8Array(blockLength(cells)).fill(CELL_TYPES[cells.type as CellType].code);
}

/** Numbers cells on from one block to the next, and from one mesh to the next. */
export class CellNumbering {
  private count = 0;

  /** The block with the next numbers, in place of any that it has. */
  next<T extends Cells>(cells: T): T {
    const first = this.count;
    this.count += blockLength(cells);
    return { ...cells, cellNumbers: numberRange(first, this.count) };
  }
}

/** Numbers the cells of a mesh from 0, block after block. */
export function numberCells(mesh: Mesh): Mesh {
  const numbering = new CellNumbering();
  return { ...mesh, cells: mesh.cells.map((block) => numbering.next(block)) };
}

function selectCorners(
  offsets: Uint32Array,
  chosen: Uint32Array,
): { offsets: Uint32Array; corners: Uint32Array } {
  const starts = new Uint32Array(chosen.length + 1);
  for (let i = 0; i < chosen.length; i++) {
    starts[i + 1] = starts[i] + offsets[chosen[i] + 1] - offsets[chosen[i]];
  }
  const corners = new Uint32Array(starts[chosen.length]);
  for (let i = 0, at = 0; i < chosen.length; i++) {
    for (let corner = offsets[chosen[i]]; at < starts[i + 1]; corner++) corners[at++] = corner;
  }
  return { offsets: starts, corners };
}

/** The `chosen` cells in that order, with everything they carry. Indices keep their values. */
export function selectCells<T extends Cells>(cells: T, chosen: Uint32Array): T {
  const varying = cells.offsets && selectCorners(cells.offsets, chosen);
  // With a fixed count, all the corners of a cell move as one row.
  const rows = varying ? varying.corners : chosen;
  const width = varying ? 1 : fixedCorners(cells);
  return {
    ...cells,
    indices: gatherRows(cells.indices, width, rows),
    offsets: varying?.offsets,
    loopStarts: cells.loopStarts && gatherRows(cells.loopStarts, width, rows),
    typeCodes: cells.typeCodes && gatherRows(cells.typeCodes, 1, chosen),
    cellNumbers: cells.cellNumbers && gatherRows(cells.cellNumbers, 1, chosen),
    cellAttributes: gatherAttributes(cells.cellAttributes, chosen),
    cornerAttributes: cells.cornerAttributes.map((attribute) => ({
      ...attribute,
      values: gatherRows(attribute.values, width * attribute.size, rows),
    })),
  };
}

/** Cells `start` up to `end`, sharing memory with `cells`. */
export function sliceCells<T extends Cells>(cells: T, start: number, end: number): T {
  const first = cells.offsets ? cells.offsets[start] : start * fixedCorners(cells);
  const last = cells.offsets ? cells.offsets[end] : end * fixedCorners(cells);
  return {
    ...cells,
    indices: cells.indices.subarray(first, last),
    offsets: cells.offsets?.subarray(start, end + 1).map((offset) => offset - first),
    loopStarts: cells.loopStarts?.subarray(first, last),
    typeCodes: cells.typeCodes?.subarray(start, end),
    cellNumbers: cells.cellNumbers?.subarray(start, end),
    cellAttributes: sliceAttributes(cells.cellAttributes, start, end),
    cornerAttributes: sliceAttributes(cells.cornerAttributes, first, last),
  };
}

function concatOffsets(parts: readonly Cells[], cellCount: number): Uint32Array {
  const joined = new Uint32Array(cellCount + 1);
  let at = 0;
  for (const part of parts) {
    const offsets = cornerOffsets(part);
    const base = joined[at];
    for (let cell = 1; cell < offsets.length; cell++) joined[++at] = base + offsets[cell];
  }
  return joined;
}

/** Joins at least one part end to end; `mixed` if their types differ. Indices keep their values. */
export function concatCells<T extends Cells>(parts: readonly T[]): T {
  if (parts.length === 1) return parts[0];
  const type = parts.every((part) => part.type === parts[0].type) ? parts[0].type : 'mixed';
  const cellCounts = parts.map(blockLength);
  const cellCount = cellCounts.reduce((sum, count) => sum + count, 0);
  const loopStartsOf = (part: T): Uint8Array =>
    part.loopStarts ?? new Uint8Array(part.indices.length);
  return {
    ...parts[0],
    type,
    indices: concatArrays(parts.map((part) => part.indices)),
    offsets: fixedCorners({ type }) === 0 ? concatOffsets(parts, cellCount) : undefined,
    loopStarts: parts.some((part) => part.loopStarts)
      ? concatArrays(parts.map(loopStartsOf))
      : undefined,
    typeCodes: type === 'mixed' ? concatArrays(parts.map(typeCodesOf)) : undefined,
    cellNumbers: concatNumbers(parts.map((part) => part.cellNumbers)),
    cellAttributes: concatAttributes(
      parts.map((part) => part.cellAttributes),
      cellCounts,
    ),
    cornerAttributes: concatAttributes(
      parts.map((part) => part.cornerAttributes),
      parts.map((part) => part.indices.length),
    ),
  };
}

/** Gives mixed cells that all have one type that type, so that equal cells have one form. */
export function narrowType<T extends Cells>(cells: T): T {
  const { typeCodes } = cells;
  if (!typeCodes?.length) return cells;
  for (let cell = 1; cell < typeCodes.length; cell++) {
    if (typeCodes[cell] !== typeCodes[0]) return cells;
  }
  const type = cellTypeOfCode(typeCodes[0]);
  if (!type) throw new MeshpipeError('input', `${typeCodes[0]} is not a known cell type`);
  return {
    ...cells,
    type,
    typeCodes: undefined,
    offsets: fixedCorners({ type }) === 0 ? cells.offsets : undefined,
    loopStarts: fixedCorners({ type }) === 0 ? cells.loopStarts : undefined,
  };
}

/** One part for each type present, in the order of their codes. */
export function splitByType<T extends Cells>(cells: T): (T & { type: CellType })[] {
  if (blockLength(cells) === 0) return [];
  const parts = cells.typeCodes
    ? Array.from(eachGroup(Uint32Array.from(cells.typeCodes), 256), ([, chosen]) =>
        narrowType(selectCells(cells, chosen)),
      )
    : [cells];
  return parts as (T & { type: CellType })[];
}
