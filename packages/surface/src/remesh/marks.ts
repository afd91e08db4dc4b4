// What must be read off the input before any edit: its feature lines, their corners, and the edge
// length wanted at each vertex. The marks travel with the mesh as attributes.
import {
  countVertices,
  createAttribute,
  createBlock,
  findAttribute,
  findBlock,
  isEngineAttribute,
  joinBlocks,
  setFlags,
  type Attribute,
  type CellBlock,
  type Mesh,
  type TypedArray,
} from '@meshpipe/core/internal';
import { triangleArea } from '@meshpipe/geometry/internal';
import { UNIT_AREA, type Extent } from './options.js';
import { squaredDistance } from './vectors.js';

// The bits of a vertex's state. On a line it may slide; fixed, it neither moves nor goes.
export const ON_LINE = 1;
export const FIXED = 2;
/** Its surroundings are yet to be remeshed. */
export const PENDING = 4;
/** It lies on the result of an earlier round, and is yet to be put on the input. */
export const STRAY = 8;

// The kinds of a feature edge.
/** A crease or a seam, with a face on each side. */
export const INNER = 1;
export const BORDER = 2;
/** It is non-manifold, or a cell that is no triangle may have it too. It must stay whole. */
export const FROZEN = 3;

export interface Marks {
  /** The kind of each halfedge, or 0 if it is no feature. */
  readonly features: Uint8Array;
  readonly states: Uint8Array;
  /** The normal of each stray vertex, of length 127. */
  readonly facings: Int8Array;
  /** The wanted edge length at each vertex. */
  readonly sizes: Float64Array;
}

/** No file can give an attribute such a name. */
const nameOf = (mark: keyof Marks): string => `${mark}\0`;

export function trianglesOf(mesh: Mesh): CellBlock {
  return findBlock(mesh, 'triangle') ?? createBlock('triangle', []);
}

export function withTriangles(mesh: Mesh, triangles: CellBlock): Mesh {
  const others = mesh.cells.filter(({ type }) => type !== 'triangle');
  return { ...mesh, cells: joinBlocks([triangles, ...others]) };
}

/** 1 for each vertex of a cell that is no triangle. */
export function heldFlags(mesh: Mesh): Uint8Array {
  const held = new Uint8Array(countVertices(mesh));
  for (const { type, indices } of mesh.cells) if (type !== 'triangle') setFlags(held, indices);
  return held;
}

export function withMarks(mesh: Mesh, marks: Marks): Mesh {
  const mark = (name: keyof Marks, size: number) =>
    createAttribute(nameOf(name), size, marks[name], 'inherit');
  const triangles = trianglesOf(mesh);
  const cornerAttributes = [...triangles.cornerAttributes, mark('features', 1)];
  const onVertices = [mark('states', 1), mark('facings', 3), mark('sizes', 1)];
  return {
    ...withTriangles(mesh, { ...triangles, cornerAttributes }),
    vertexAttributes: [...mesh.vertexAttributes, ...onVertices],
  };
}

export function marksOf(mesh: Mesh): Marks {
  const all = [...mesh.vertexAttributes, ...trianglesOf(mesh).cornerAttributes];
  const read = <T extends TypedArray>(name: keyof Marks, empty: T): T =>
    (findAttribute(all, nameOf(name))?.values as T | undefined) ?? empty;
  return {
    features: read('features', new Uint8Array(0)),
    states: read('states', new Uint8Array(0)),
    facings: read('facings', new Int8Array(0)),
    sizes: read('sizes', new Float64Array(0)),
  };
}

export function withoutMarks(mesh: Mesh): Mesh {
  const strip = (all: readonly Attribute[]) => all.filter((one) => !isEngineAttribute(one));
  const cells = mesh.cells.map((block) => ({
    ...block,
    cornerAttributes: strip(block.cornerAttributes),
  }));
  return { ...mesh, vertexAttributes: strip(mesh.vertexAttributes), cells };
}

export function extentOf(mesh: Mesh): Extent {
  const { indices } = trianglesOf(mesh);
  const positions = new Float64Array(mesh.positions);
  const side = (a: number, b: number) => Math.sqrt(squaredDistance(positions, a, b));
  let area = 0;
  let perimeter = 0;
  for (let h = 0; h < indices.length; h += 3) {
    const a = indices[h];
    const b = indices[h + 1];
    const c = indices[h + 2];
    area += triangleArea(positions, a, b, c);
    perimeter += side(a, b) + side(b, c) + side(c, a);
  }
  return { triangles: indices.length / 3, area, perimeter };
}

/** About how many triangles a marked mesh will have, or the faces flagged in `counted`. */
export function forecastOf(mesh: Mesh, counted?: Uint8Array): number {
  const { indices } = trianglesOf(mesh);
  const { sizes } = marksOf(mesh);
  let forecast = 0;
  for (let h = 0; h < indices.length; h += 3) {
    if (counted?.[h / 3] === 0) continue;
    const size = (sizes[indices[h]] + sizes[indices[h + 1]] + sizes[indices[h + 2]]) / 3;
    const area = triangleArea(mesh.positions, indices[h], indices[h + 1], indices[h + 2]);
    if (area > 0) forecast += area / (UNIT_AREA * size * size);
  }
  return forecast;
}
