import {
  blockLength,
  concatArrays,
  cornerOffsets,
  countCells,
  dimensionOf,
  gatherRows,
  nextCorners,
  shiftIndices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

/**
 * The sides of all faces: one for each corner, from it to the next one round its ring. Cells count
 * block after block, and those that are no faces have no sides.
 */
export interface Sides {
  /** Cell `c` owns sides `starts[c]` up to `starts[c + 1]`, in the order of its corners. */
  readonly starts: Uint32Array;
  readonly cellOf: Uint32Array;
  readonly next: Uint32Array;
  /** The vertices that each side runs from and to. */
  readonly origins: Uint32Array;
  readonly targets: Uint32Array;
}

export const isFaceBlock = ({ type }: CellBlock): boolean => dimensionOf(type) === 2;

function placeCells(offsets: Uint32Array, first: number, starts: Uint32Array, cellOf: Uint32Array) {
  const base = starts[first];
  for (let i = 1; i < offsets.length; i++) {
    const end = base + offsets[i];
    starts[first + i] = end;
    for (let side = base + offsets[i - 1]; side < end; side++) cellOf[side] = first + i - 1;
  }
}

export function sidesOf(mesh: Mesh): Sides {
  const faces = mesh.cells.filter(isFaceBlock);
  const join = (parts: Uint32Array[]): Uint32Array =>
    parts.length > 0 ? concatArrays(parts) : new Uint32Array(0);
  const origins = join(faces.map(({ indices }) => indices));
  const starts = new Uint32Array(countCells(mesh) + 1);
  const cellOf = new Uint32Array(origins.length);
  const nextOfBlocks: Uint32Array[] = [];
  let first = 0;
  for (const block of mesh.cells) {
    if (isFaceBlock(block)) {
      nextOfBlocks.push(shiftIndices(nextCorners(block), starts[first]));
      placeCells(cornerOffsets(block), first, starts, cellOf);
    } else {
      starts.fill(starts[first], first, first + blockLength(block) + 1);
    }
    first += blockLength(block);
  }
  const next = join(nextOfBlocks);
  return { starts, cellOf, next, origins, targets: gatherRows(origins, 1, next) };
}
