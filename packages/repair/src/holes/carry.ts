// What the sweeps over border edges share. A piece carries every cell at an open vertex or at an
// edge that is still pending, and marks the other corners of those cells as done: their edges may
// look like borders in the next round, because their neighbours are settled.
import {
  NONE,
  cornerOffsets,
  countCells,
  countVertices,
  findAttribute,
  joinBlocks,
  scratchAttribute,
  scratchName,
  unusedVertices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  keepCells,
  splitByBlock,
  type SweepPiece,
  type SweepResult,
} from '@meshpipe/stream/internal';
import { isFaceBlock } from '@meshpipe/topology/internal';
import type { Faces } from './faces.js';

const DONE = 'done';

/** 1 for each corner that an earlier round is done with. */
export function doneCorners({ cells }: Faces): Uint8Array | undefined {
  return findAttribute(cells.cornerAttributes, scratchName(DONE))?.values as Uint8Array | undefined;
}

function markDone(mesh: Mesh, pending: readonly number[]): Mesh {
  const cornerCount = mesh.cells.reduce((sum, { indices }) => sum + indices.length, 0);
  const done = new Uint8Array(cornerCount).fill(1);
  for (const corner of pending) done[corner] = 0;
  let end = 0;
  const cells = mesh.cells.map((block) => {
    if (!isFaceBlock(block)) return block;
    const marks = scratchAttribute(DONE, 1, done.subarray(end, (end += block.indices.length)));
    const others = block.cornerAttributes.filter(({ name }) => name !== marks.name);
    return { ...block, cornerAttributes: [...others, marks] };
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

export interface BorderEdit {
  /** The piece's vertices keep their indices. */
  readonly mesh: Mesh;
  /** Corners of its faces, and the rings that they are in. */
  readonly pending: readonly number[];
  readonly faces: Pick<Faces, 'origins' | 'next'>;
  /** How many of its blocks may be carried. The others have new vertices, and are settled. */
  readonly carriedBlocks?: number;
}

export function settleOrCarry(piece: SweepPiece, edit: BorderEdit): SweepResult<never> {
  const { mesh, pending, faces, carriedBlocks } = edit;
  const waits = piece.open.slice();
  for (const corner of pending) {
    waits[faces.origins[corner]] = waits[faces.origins[faces.next[corner]]] = 1;
  }
  const isCarried = new Uint8Array(countCells(mesh));
  splitByBlock(mesh, isCarried)
    .slice(0, carriedBlocks)
    .forEach((flags, i) => flagCellsAt(mesh.cells[i], waits, flags));
  const isSettled = isCarried.map((flag) => 1 - flag);
  const settled = keepCells(mesh, isSettled, unusedVertices(piece.mesh));
  const sources = new Int32Array(settled.sources);
  const oldCount = countVertices(piece.mesh);
  for (let i = 0; i < sources.length; i++) if (sources[i] >= oldCount) sources[i] = NONE;
  return {
    settled: { mesh: { ...settled.mesh, cells: joinBlocks(settled.mesh.cells) }, sources },
    carried: isCarried.includes(1) ? keepCells(markDone(mesh, pending), isCarried) : undefined,
  };
}
