// The skin of a volume mesh: the faces that only one solid has. Faces are matched by a 53-bit hash
// of their vertices, which is the same in every part of a mesh that is cut into parts.
import {
  CELL_TYPES,
  KeyIndex,
  MeshCutter,
  NONE,
  blockLength,
  concatCells,
  cornerOffsets,
  findAttribute,
  gatherAttributes,
  gatherRows,
  hash32,
  hashInteger,
  indicesWhere,
  joinBlocks,
  range,
  selectCells,
  unusedVertices,
  withoutNumbers,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { facesOfSolids } from './solid-faces.js';

export interface SkinOptions {
  /** For one part of a larger mesh: the key of each vertex that other parts hold too, or NONE. */
  readonly keyOf?: Float64Array;
  /** A face cell that lies on a solid gives way to it, unless this cell attribute is not 0 there. */
  readonly faceMark?: string;
}

export interface Skin {
  /** The mesh with polygons in place of its solids, and without their inner vertices. */
  readonly mesh: Mesh;
  /** Polygons that belong to the skin unless another part lists their key in `borderKeys`. */
  readonly doubtful: Mesh;
  readonly doubtfulKeys: Float64Array;
  /** The faces that a solid of another part could have too. */
  readonly borderKeys: Float64Array;
}

const isSolid = ({ type }: CellBlock): boolean => CELL_TYPES[type].dimension === 3;

export function hasSolids(mesh: Mesh): boolean {
  return mesh.cells.some(isSolid);
}

function toPolygons(solids: CellBlock): CellBlock {
  const { corners, offsets, sources } = facesOfSolids(solids);
  return {
    type: 'polygon',
    indices: gatherRows(solids.indices, 1, corners),
    offsets,
    cellAttributes: gatherAttributes(solids.cellAttributes, sources),
    cornerAttributes: gatherAttributes(solids.cornerAttributes, corners),
  };
}

/** A key for each face, and whether all its vertices are shared. */
function identifyFaces(
  faces: CellBlock,
  keyOf?: Float64Array,
): { keys: Float64Array; isOnBorder: Uint8Array } {
  const offsets = cornerOffsets(faces);
  const linearCorners = CELL_TYPES[CELL_TYPES[faces.type].linear].corners;
  const keys = new Float64Array(blockLength(faces));
  const isOnBorder = new Uint8Array(keys.length).fill(1);
  for (let face = 0; face < keys.length; face++) {
    const end = linearCorners > 0 ? offsets[face] + linearCorners : offsets[face + 1];
    let low = 0;
    let high = 0;
    for (let corner = offsets[face]; corner < end; corner++) {
      const vertex = faces.indices[corner];
      const key = keyOf ? keyOf[vertex] : NONE;
      if (key === NONE) isOnBorder[face] = 0;
      const name = key === NONE ? -1 - vertex : key;
      low = (low + hashInteger(name)) | 0;
      high = (high + hash32(hash32(name ^ 0x5bd1e995) + name / 2 ** 32)) | 0;
    }
    keys[face] = (high >>> 11) * 2 ** 32 + (low >>> 0);
  }
  return { keys, isOnBorder };
}

/** The block without the faces that give way to a solid. Flags the keys of those that do not. */
function reconcile(
  block: CellBlock,
  solidFaces: KeyIndex,
  isCovered: Uint8Array,
  { keyOf, faceMark = '' }: SkinOptions,
): CellBlock {
  if (CELL_TYPES[block.type].dimension !== 2) return block;
  const { keys } = identifyFaces(block, keyOf);
  const mark = findAttribute(block.cellAttributes, faceMark);
  const isKept = new Uint8Array(keys.length).fill(1);
  for (let face = 0; face < keys.length; face++) {
    const match = solidFaces.find(keys[face]);
    if (match === NONE) continue;
    if (mark?.values[face * mark.size]) isCovered[match] = 1;
    else isKept[face] = 0;
  }
  return selectCells(block, indicesWhere(isKept));
}

/** The mesh without the face cells that would give way to its solids. */
export function withoutFacesOnSolids(mesh: Mesh, faceMark?: string): Mesh {
  const hasFaces = mesh.cells.some(({ type }) => CELL_TYPES[type].dimension === 2);
  if (!hasFaces || !hasSolids(mesh)) return mesh;
  const faces = concatCells(mesh.cells.filter(isSolid).map(toPolygons));
  const known = KeyIndex.of(identifyFaces(faces).keys);
  const isCovered = new Uint8Array(known.size);
  const cells = mesh.cells.map((block) => reconcile(block, known, isCovered, { faceMark }));
  return { ...mesh, cells };
}

/** @param mesh Has solids. Their attributes go to their faces. */
export function skinOf(mesh: Mesh, options: SkinOptions = {}): Skin {
  const faces = concatCells(mesh.cells.filter(isSolid).map(toPolygons));
  const { keys, isOnBorder } = identifyFaces(faces, options.keyOf);
  const distinct = new KeyIndex(keys.length);
  const ids = new Uint32Array(keys.length);
  const isUnpaired = new Uint8Array(keys.length);
  for (let face = 0; face < keys.length; face++) {
    ids[face] = distinct.add(keys[face]);
    isUnpaired[ids[face]] ^= 1;
  }
  const isCovered = new Uint8Array(distinct.size);
  const others = mesh.cells
    .filter((block) => !isSolid(block))
    .map((block) => reconcile(block, distinct, isCovered, options));

  const unpaired = range(0, keys.length).filter((face) => isUnpaired[ids[face]]);
  const bare = unpaired.filter((face) => !isCovered[ids[face]]);
  const certain = bare.filter((face) => !isOnBorder[face]);
  const doubtful = bare.filter((face) => isOnBorder[face]);
  const border = unpaired.filter((face) => isOnBorder[face]);
  const cut = (blocks: CellBlock[], extraVertices?: Uint32Array): Mesh => {
    const cells = joinBlocks(blocks);
    const everyCell = cells.map((block) => range(0, blockLength(block)));
    return new MeshCutter(withoutNumbers({ ...mesh, cells })).cut(everyCell, extraVertices).mesh;
  };
  return {
    mesh: cut([...others, selectCells(faces, certain)], unusedVertices(mesh)),
    doubtful: cut([selectCells(faces, doubtful)]),
    doubtfulKeys: gatherRows(keys, 1, doubtful),
    borderKeys: gatherRows(keys, 1, border),
  };
}

/** A whole mesh with its solids, if it has any, replaced by their skin. */
export function withoutSolids(mesh: Mesh, faceMark?: string): Mesh {
  return hasSolids(mesh) ? skinOf(mesh, { faceMark }).mesh : mesh;
}
