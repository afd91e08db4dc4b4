// The faces of all blocks as one list of corners. A corner also stands for the edge that leaves it.
import {
  CELL_TYPES,
  MeshpipeError,
  blockLength,
  concatArrays,
  cornerOffsets,
  countVertices,
  dimensionOf,
  nextCorners,
  shiftIndices,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

export interface Faces {
  readonly vertexCount: number;
  /** Face `f` owns corners `starts[f]` up to `starts[f + 1]`. */
  readonly starts: Uint32Array;
  /** For each corner: its vertex, the corner after it, and its face. */
  readonly vertices: Uint32Array;
  readonly next: Uint32Array;
  readonly faceOf: Uint32Array;
}

export const isFaceBlock = ({ type }: CellBlock): boolean => dimensionOf(type) === 2;

/** Refuses solids and second-order cells. */
export function checkSurface(mesh: Mesh): void {
  for (const block of mesh.cells) {
    const { type } = block;
    if (blockLength(block) === 0) continue;
    if (dimensionOf(type) === 3) {
      const advice = 'take its skin with "meshpipe boundary" first';
      throw new MeshpipeError('input', `it has ${type} cells, and is no surface; ${advice}`);
    }
    if (CELL_TYPES[type].linear !== type) {
      throw new MeshpipeError('input', `it has ${type} cells, of second order; use linear ones`);
    }
  }
}

export function joinIndices(lists: readonly Uint32Array[]): Uint32Array {
  return lists.length > 0 ? concatArrays(lists) : new Uint32Array(0);
}

export function faceOfEachCorner(starts: Uint32Array): Uint32Array {
  const faceOf = new Uint32Array(starts[starts.length - 1]);
  for (let face = 0, corner = 0; corner < faceOf.length; face++) {
    for (const end = starts[face + 1]; corner < end; corner++) faceOf[corner] = face;
  }
  return faceOf;
}

export function facesOf(mesh: Mesh): Faces {
  checkSurface(mesh);
  const blocks = mesh.cells.filter(isFaceBlock);
  const ends: Uint32Array[] = [Uint32Array.of(0)];
  const nexts: Uint32Array[] = [];
  let first = 0;
  for (const block of blocks) {
    ends.push(shiftIndices(cornerOffsets(block).subarray(1), first));
    nexts.push(shiftIndices(nextCorners(block), first));
    first += block.indices.length;
  }
  const starts = concatArrays(ends);
  return {
    vertexCount: countVertices(mesh),
    starts,
    vertices: joinIndices(blocks.map(({ indices }) => indices)),
    next: joinIndices(nexts),
    faceOf: faceOfEachCorner(starts),
  };
}

/** Changes each block of faces, given the numbers of its first corner and its first face. */
export function mapFaceBlocks(
  mesh: Mesh,
  change: (block: CellBlock, firstCorner: number, firstFace: number) => CellBlock,
): CellBlock[] {
  let corners = 0;
  let faces = 0;
  return mesh.cells.map((block) => {
    if (!isFaceBlock(block)) return block;
    const changed = change(block, corners, faces);
    corners += block.indices.length;
    faces += blockLength(block);
    return changed;
  });
}
