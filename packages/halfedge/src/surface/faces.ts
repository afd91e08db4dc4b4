// The faces of a `Mesh` as one list, whatever their types, and back.
import {
  CELL_TYPES,
  MeshpipeError,
  blockLength,
  concatCells,
  cornerOffsets,
  createBlock,
  faceCode,
  joinBlocks,
  selectCells,
  splitByType,
  type CellBlock,
  type Cells,
  type Mesh,
} from '@meshpipe/core/internal';

/** Face `f` owns corners `offsets[f]` up to `offsets[f + 1]`. */
export interface Faces extends Cells {
  readonly indices: Uint32Array;
  readonly offsets: Uint32Array;
}

export function isFaceBlock({ type }: CellBlock): boolean {
  return CELL_TYPES[type].dimension === 2;
}

/**
 * Triangles, then polygons, then quads. Lines and points are left out.
 * @throws MeshpipeError for solids and second-order faces.
 */
export function facesOf(mesh: Mesh): Faces {
  const blocks = joinBlocks(mesh.cells);
  for (const { type } of blocks) {
    const { dimension, linear } = CELL_TYPES[type];
    if (dimension === 3) {
      throw new MeshpipeError('input', `a surface is needed, and the mesh has ${type} cells`);
    }
    if (dimension === 2 && linear !== type) {
      throw new MeshpipeError('input', `${type} cells are of second order; triangulate them first`);
    }
  }
  const parts = blocks.filter(isFaceBlock);
  const faces = parts.length > 0 ? concatCells(parts) : createBlock('triangle', []);
  return { ...faces, offsets: cornerOffsets(faces) };
}

/** Faces without inner rings as triangles, polygons and quads, by their number of corners. */
export function blocksOf(faces: Omit<Faces, 'type'>): CellBlock[] {
  const { offsets } = faces;
  const typeCodes = new Uint8Array(offsets.length - 1);
  for (let face = 0; face < typeCodes.length; face++) {
    typeCodes[face] = faceCode(offsets[face + 1] - offsets[face]);
  }
  return splitByType<Faces>({ ...faces, type: 'mixed', typeCodes });
}

export function faceOfEachCorner(faces: Faces): Int32Array {
  const { offsets } = faces;
  const faceOf = new Int32Array(faces.indices.length);
  for (let face = 0, count = blockLength(faces); face < count; face++) {
    for (let corner = offsets[face]; corner < offsets[face + 1]; corner++) faceOf[corner] = face;
  }
  return faceOf;
}

export function selectFaces(faces: Faces, chosen: Uint32Array): Faces {
  const selected = selectCells(faces, chosen);
  return { ...selected, offsets: cornerOffsets(selected) };
}
