// A face with three open vertices is undecided: another piece may hold a tetrahedron or a mark on
// it. The regions at such faces wait, and all others are final. A waiting tetrahedron remembers its
// decided frontiers in four bytes, so it needs no ghost of what lay across them.
import {
  blockLength,
  cornerOffsets,
  findAttribute,
  gatherRows,
  scratchAttribute,
  scratchName,
  selectCells,
  type CellBlock,
} from '@meshpipe/core/internal';
import { FRONTIER, UNDECIDED, type Labelled } from './face-classes.js';
import { isFaceBlock } from './fixed-faces.js';

const MEMORY = 'decided frontiers';

const memoryOf = (block: CellBlock) => findAttribute(block.cellAttributes, scratchName(MEMORY));

/** Whether no earlier round has seen these tetrahedra. */
export const areNew = (block: CellBlock): boolean => memoryOf(block) === undefined;

function markUndecided(vertices: Uint32Array, open: Uint8Array, classes: Uint8Array): void {
  for (let first = 0; first < vertices.length; first += 4) {
    const firstTwo = open[vertices[first]] + open[vertices[first + 1]];
    const openCount = firstTwo + open[vertices[first + 2]] + open[vertices[first + 3]];
    if (openCount < 3) continue;
    for (let face = first; face < first + 4; face++) {
      if (openCount - open[vertices[face]] === 3 && classes[face] === 0) classes[face] = UNDECIDED;
    }
  }
}

/**
 * Restores the classes that the tetrahedra remember, and marks the undecided faces.
 * @param open 1 for each vertex that another piece holds too.
 */
export function recallFaces({ tetrahedra, classes }: Labelled, open: Uint8Array): void {
  const memory = memoryOf(tetrahedra.block);
  if (memory) classes.set(memory.values);
  if (open.includes(1)) markUndecided(tetrahedra.vertices, open, classes);
}

function keepFrontiers(classes: Uint8Array): Uint8Array {
  for (let face = 0; face < classes.length; face++) classes[face] *= classes[face] & FRONTIER;
  return classes;
}

/** The `waiting` tetrahedra, with their decided frontiers. */
export function remembering({ tetrahedra, classes }: Labelled, waiting: Uint32Array): CellBlock {
  const memory = scratchAttribute(MEMORY, 4, keepFrontiers(gatherRows(classes, 4, waiting)));
  const others = tetrahedra.block.cellAttributes.filter(({ name }) => name !== memory.name);
  const block = selectCells({ ...tetrahedra.block, cellAttributes: others }, waiting);
  return { ...block, cellAttributes: [...block.cellAttributes, memory] };
}

/** 1 for each cell that may mark an undecided face. */
export function waitingMarks(block: CellBlock, open: Uint8Array): Uint8Array {
  const waits = new Uint8Array(blockLength(block));
  if (!isFaceBlock(block)) return waits;
  const offsets = cornerOffsets(block);
  for (let cell = 0; cell < waits.length; cell++) {
    let openCount = 0;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) openCount += open[block.indices[at]];
    waits[cell] = +(openCount >= 3);
  }
  return waits;
}
