import type { TypedArray } from './arrays.js';
import type { Attribute } from './attributes.js';
import { CELL_TYPES, type CellType } from './cell-types.js';
import type { Metadata } from './metadata.js';

/** x, y, z of each vertex, in the precision that the source had. */
export type Positions = Float32Array | Float64Array;

export type Precision = 'float32' | 'float64';

export interface Vertices {
  readonly positions: Positions;
  readonly vertexAttributes: readonly Attribute[];
  /** Each vertex's place in its source file. Writers restore that order. */
  readonly vertexNumbers?: Float64Array;
}

/** What a block of a mesh and a batch of a file have in common. */
export interface Cells {
  readonly type: CellType | 'mixed';
  /** The vertex at each corner. */
  readonly indices: TypedArray;
  /** Cell `c` owns corners `offsets[c]` up to `offsets[c + 1]`. Only where the count varies. */
  readonly offsets?: Uint32Array;
  /**
   * One flag a corner, set where a further loop of the same cell starts: an inner ring of a
   * polygon, or the second and later faces of a polyhedron. Absent means no flag is set.
   */
  readonly loopStarts?: Uint8Array;
  /** The code of each cell's type. Only when `type` is `mixed`. */
  readonly typeCodes?: Uint8Array;
  /** Each cell's place in its source file, among the cells of all types. */
  readonly cellNumbers?: Float64Array;
  readonly cellAttributes: readonly Attribute[];
  readonly cornerAttributes: readonly Attribute[];
}

/** Cells of one type. */
export interface CellBlock extends Cells {
  readonly type: CellType;
  readonly indices: Uint32Array;
}

/**
 * A point cloud, wires, a surface, a volume or any mixture. It has at most one block of a type.
 * Where blocks are joined, an attribute that one of them lacks reads as zero.
 */
export interface Mesh extends Vertices {
  readonly cells: readonly CellBlock[];
  readonly metadata?: Metadata;
}

export function countVertices({ positions }: Vertices): number {
  return positions.length / 3;
}

/** The corners of each cell, or 0 when `offsets` tells. */
export function fixedCorners({ type }: Pick<Cells, 'type'>): number {
  return type === 'mixed' ? 0 : CELL_TYPES[type].corners;
}

export function blockLength(cells: Cells): number {
  return cells.offsets ? cells.offsets.length - 1 : cells.indices.length / fixedCorners(cells);
}

/** The types that have at least one cell. */
export function cellTypesIn(mesh: Mesh): CellType[] {
  return mesh.cells.filter((block) => blockLength(block) > 0).map(({ type }) => type);
}

export function countCells(mesh: Mesh): number {
  return mesh.cells.reduce((sum, block) => sum + blockLength(block), 0);
}

export function findBlock(mesh: Mesh, type: CellType): CellBlock | undefined {
  return mesh.cells.find((block) => block.type === type);
}

export function precisionOf({ positions }: Vertices): Precision {
  return positions instanceof Float32Array ? 'float32' : 'float64';
}

/** A block with no attributes. Polygons and polyhedra need `offsets`. */
export function createBlock(
  type: CellType,
  indices: ArrayLike<number>,
  offsets?: ArrayLike<number>,
): CellBlock {
  const asIndices = (values: ArrayLike<number>): Uint32Array =>
    values instanceof Uint32Array ? values : Uint32Array.from(values);
  return {
    type,
    indices: asIndices(indices),
    offsets: offsets && asIndices(offsets),
    cellAttributes: [],
    cornerAttributes: [],
  };
}

/**
 * A mesh with no vertex attributes. Positions that are not a Float32Array become Float64.
 *
 * @example createMesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [createBlock('triangle', [0, 1, 2])])
 */
export function createMesh(
  positions: ArrayLike<number> = [],
  cells: readonly CellBlock[] = [],
): Mesh {
  const isTyped = positions instanceof Float32Array || positions instanceof Float64Array;
  return {
    positions: isTyped ? positions : Float64Array.from(positions),
    vertexAttributes: [],
    cells,
  };
}

/** The mesh without its source order, which an edit that adds or removes elements ends. */
export function withoutNumbers(mesh: Mesh): Mesh {
  const cells = mesh.cells.map((block) => ({ ...block, cellNumbers: undefined }));
  return { ...mesh, vertexNumbers: undefined, cells };
}
