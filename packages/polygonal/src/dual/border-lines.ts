// A closed border keeps its shape, and so can keep its markers: each cell has one half of the two
// border edges at its vertex, and with it one half of any line there.
import {
  Growable,
  LineIndex,
  NONE,
  blockLength,
  countVertices,
  createBlock,
  findBlock,
  gatherAttributes,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import type { Lath } from '@meshpipe/halfedge/internal';
import { BORDER_VERTEX, type DualCells } from './cells.js';
import type { Primal } from './fans.js';

export interface BorderLines {
  /** In place of numbers, the halves have the first lath of their cell's fan. */
  readonly block: CellBlock;
  /** 1 for each line of the input that has become halves. */
  readonly isKept: Uint8Array;
}

export function halveBorderLines(input: Mesh, { laths }: Primal, cells: DualCells): BorderLines {
  const lines = findBlock(input, 'line') ?? createBlock('line', []);
  const index = new LineIndex(lines, countVertices(input));
  const isKept = new Uint8Array(blockLength(lines));
  const ends = new Growable(new Uint32Array(16));
  const sources = new Growable(new Uint32Array(16));
  const fans = new Growable(new Float64Array(16));
  const indices = cells.indices.view();
  const offsets = cells.offsets.view();

  function addHalf(cell: number, midpoint: number): void {
    const edge = cells.vertexLaths.values[midpoint] as Lath;
    const line = index.findLine(laths.vertex(edge), laths.vertex(laths.cf(edge)));
    if (line === NONE) return;
    const fan = cells.cellLaths.values[cell] as Lath;
    const corner = indices[offsets[cell]];
    const startsHere = lines.indices[2 * line] === laths.vertex(fan);
    ends.push(startsHere ? corner : midpoint);
    ends.push(startsHere ? midpoint : corner);
    sources.push(line);
    fans.push(fan);
    isKept[line] = 1;
  }
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    if (cells.kinds.values[indices[offsets[cell]]] !== BORDER_VERTEX) continue;
    addHalf(cell, indices[offsets[cell] + 1]);
    addHalf(cell, indices[offsets[cell + 1] - 1]);
  }
  const cellAttributes = gatherAttributes(lines.cellAttributes, sources.view());
  return {
    block: { ...createBlock('line', ends.view()), cellNumbers: fans.view(), cellAttributes },
    isKept,
  };
}
