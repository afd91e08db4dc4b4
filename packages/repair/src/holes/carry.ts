// What the sweeps over border edges share. A piece carries every cell at an open vertex or at an
// edge that is still pending, and marks the other corners of those cells as done: their edges may
// look like borders in the next round, because their neighbours are settled.
import {
  NONE,
  cornerOffsets,
  countCells,
  joinBlocks,
  scratchAttribute,
  unusedVertices,
  type CellBlock,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';
import {
  keepCells,
  splitByBlock,
  type SweepPiece,
  type SweepResult,
} from '@meshpipe/stream/internal';
import { isFaceBlock } from '@meshpipe/topology/internal';
import { DONE } from './done.js';
import type { Faces } from './faces.js';

/** Gives the corners of the faces a scratch attribute, in place of any of that name. */
export function withCornerScratch(mesh: Mesh, name: string, values: TypedArray): Mesh {
  let end = 0;
  const cells = mesh.cells.map((block) => {
    if (!isFaceBlock(block)) return block;
    const added = scratchAttribute(name, 1, values.subarray(end, (end += block.indices.length)));
    const others = block.cornerAttributes.filter((one) => one.name !== added.name);
    return { ...block, cornerAttributes: [...others, added] };
  });
  return { ...mesh, cells };
}

function flagCellsAt(block: CellBlock, waits: Uint8Array, flags: Uint8Array): void {
  const { indices } = block;
  const offsets = cornerOffsets(block);
  for (let cell = 0; cell < flags.length; cell++) {
    let flag = 0;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) flag |= waits[indices[at]];
    flags[cell] = flag;
  }
}

function invertFlags(flags: Uint8Array): Uint8Array {
  const inverse = new Uint8Array(flags.length);
  for (let i = 0; i < flags.length; i++) inverse[i] = 1 - flags[i];
  return inverse;
}

export interface PieceEdit {
  /** The piece's vertices keep their indices. */
  readonly mesh: Mesh;
  /** 1 for each vertex of the piece whose cells are carried. */
  readonly waits: Uint8Array;
  /** The mesh to carry them from, if it is another. */
  readonly marked?: Mesh;
}

/** @param carriedBlocks How many blocks may be carried. The others are patches, and are settled. */
export function settleOrCarry(
  piece: SweepPiece,
  { mesh, waits, marked = mesh }: PieceEdit,
  carriedBlocks = mesh.cells.length,
): SweepResult<never> {
  const isCarried = new Uint8Array(countCells(mesh));
  splitByBlock(mesh, isCarried)
    .slice(0, carriedBlocks)
    .forEach((flags, i) => flagCellsAt(mesh.cells[i], waits, flags));
  const settled = keepCells(mesh, invertFlags(isCarried), unusedVertices(piece.mesh));
  const sources = new Int32Array(settled.sources);
  for (let i = 0; i < sources.length; i++) if (sources[i] >= waits.length) sources[i] = NONE;
  return {
    settled: { mesh: { ...settled.mesh, cells: joinBlocks(settled.mesh.cells) }, sources },
    carried: isCarried.includes(1) ? keepCells(marked, isCarried) : undefined,
  };
}

/** The edit that carries some border edges on. @param pending Corners of `faces`. */
export function awaitBorders(
  { open }: SweepPiece,
  mesh: Mesh,
  faces: Faces,
  pending: readonly number[],
): PieceEdit {
  const waits = open.slice();
  const done = new Uint8Array(mesh.cells.reduce((sum, { indices }) => sum + indices.length, 0));
  done.fill(1);
  for (const corner of pending) {
    waits[faces.origins[corner]] = waits[faces.target(corner)] = 1;
    done[corner] = 0;
  }
  return { mesh, waits, marked: withCornerScratch(mesh, DONE, done) };
}
