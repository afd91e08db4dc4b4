// Tetrahedra in a form that depends on neither their order, their winding nor their chunk: vertices
// are ranked by x, y and z, and each tetrahedron lists its own by rank. Corner 4t + k then stands
// for the face across from it, whose vertices are in order of rank too.
import {
  CELL_TYPES,
  CellNumbering,
  NONE,
  blockLength,
  createBlock,
  findBlock,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  range,
  selectCells,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { findCollapsedTetra } from '@meshpipe/corner-table/internal';
import { orientation } from '../delaunay/predicates.js';
import { asFloat64 } from '../delaunay/tetrahedra-of-points.js';
import { rankVertices } from './ranks.js';

// A right-handed tetrahedron has winding 0.
export const INVERTED = 1;
export const FLAT = 2;

export interface Tetrahedra {
  /** As they came, but linear and without the dropped ones. */
  readonly block: CellBlock;
  /** Those that repeat a vertex. */
  readonly dropped: CellBlock;
  readonly positions: Float64Array;
  readonly ranks: Uint32Array;
  /** Four for each tetrahedron, by rank. */
  readonly vertices: Uint32Array;
  /** 1 where that order is left-handed. A flat one is taken to have come right-handed. */
  readonly isMirrored: Uint8Array;
  /** How each came. */
  readonly windings: Uint8Array;
}

/** The corner of vertex `i`, from 0 to 2, of the face across from `corner`. */
export const faceCorner = (corner: number, i: number): number =>
  (corner & ~3) + i + +(i >= (corner & 3));

/** 0 if a face's vertices, by rank, run counter-clockwise seen from outside, and otherwise 1. */
export const sideOf = (isMirrored: Uint8Array, corner: number): number =>
  isMirrored[corner >> 2] ^ (corner & 1);

/** The corner of `block` that a sorted corner came from. */
export function sourceCorner({ block, vertices }: Tetrahedra, corner: number): number {
  return block.indices.indexOf(vertices[corner], corner & ~3);
}

export const isTetrahedral = ({ type }: CellBlock): boolean => CELL_TYPES[type].linear === 'tetra';

export function hasOnlyPoints({ cells }: Mesh): boolean {
  return cells.every((block) => block.type === 'vertex' || blockLength(block) === 0);
}

/** Numbers the tetrahedra from 0, those of the second order last. */
export function numberTetrahedra(mesh: Mesh): Mesh {
  const numbering = new CellNumbering();
  const cells = joinBlocks(mesh.cells).map((block) =>
    isTetrahedral(block) ? numbering.next(block) : block,
  );
  return { ...mesh, cells };
}

function cornersOnly(block: CellBlock): CellBlock {
  const nodes = CELL_TYPES[block.type].corners;
  if (nodes === 4) return block;
  const corners = range(0, 4 * blockLength(block)).map((i) => nodes * (i >> 2) + (i & 3));
  return {
    ...block,
    type: 'tetra',
    indices: gatherRows(block.indices, 1, corners),
    cornerAttributes: gatherAttributes(block.cornerAttributes, corners),
  };
}

function withoutCollapsed(block: CellBlock): Pick<Tetrahedra, 'block' | 'dropped'> {
  const { indices } = block;
  if (findCollapsedTetra(indices) === NONE)
    return { block, dropped: selectCells(block, range(0, 0)) };
  const isSound = (tetra: number): boolean =>
    findCollapsedTetra(indices.subarray(4 * tetra, 4 * tetra + 4)) === NONE;
  const all = range(0, blockLength(block));
  return {
    block: selectCells(block, all.filter(isSound)),
    dropped: selectCells(
      block,
      all.filter((tetra) => !isSound(tetra)),
    ),
  };
}

/** A vertex's place is the count of lesser ones, which takes no branch. Notes odd permutations. */
function sortCorners(indices: Uint32Array, ranks: Uint32Array, isOdd: Uint8Array): Uint32Array {
  const sorted = new Uint32Array(indices.length);
  for (let first = 0; first < indices.length; first += 4) {
    const a = indices[first];
    const b = indices[first + 1];
    const c = indices[first + 2];
    const d = indices[first + 3];
    const ab = +(ranks[a] > ranks[b]);
    const ac = +(ranks[a] > ranks[c]);
    const ad = +(ranks[a] > ranks[d]);
    const bc = +(ranks[b] > ranks[c]);
    const bd = +(ranks[b] > ranks[d]);
    const cd = +(ranks[c] > ranks[d]);
    sorted[first + ab + ac + ad] = a;
    sorted[first + 1 - ab + bc + bd] = b;
    sorted[first + 2 - ac - bc + cd] = c;
    sorted[first + 3 - ad - bd - cd] = d;
    isOdd[first >> 2] = ab ^ ac ^ ad ^ bc ^ bd ^ cd;
  }
  return sorted;
}

/** Also mirrors the inverted ones, which turns them. */
function findWindings(positions: Float64Array, indices: Uint32Array, isMirrored: Uint8Array) {
  const windings = new Uint8Array(isMirrored.length);
  for (let tetra = 0; tetra < windings.length; tetra++) {
    const at = 4 * tetra;
    const sign = orientation(
      positions,
      indices[at],
      indices[at + 1],
      indices[at + 2],
      indices[at + 3],
    );
    if (sign > 0) continue;
    windings[tetra] = sign < 0 ? INVERTED : FLAT;
    if (sign < 0) isMirrored[tetra] ^= 1;
  }
  return windings;
}

export function sortTetrahedra(mesh: Mesh): Tetrahedra {
  const cells = joinBlocks(mesh.cells.filter(isTetrahedral).map(cornersOnly));
  const linear = findBlock({ ...mesh, cells }, 'tetra') ?? createBlock('tetra', []);
  const { block, dropped } = withoutCollapsed(linear);
  const positions = asFloat64(mesh.positions);
  const ranks = rankVertices(positions, mesh.vertexNumbers);
  const isMirrored = new Uint8Array(blockLength(block));
  const vertices = sortCorners(block.indices, ranks, isMirrored);
  const windings = findWindings(positions, block.indices, isMirrored);
  return { block, dropped, positions, ranks, vertices, isMirrored, windings };
}
