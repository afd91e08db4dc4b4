import type { TypedArray } from './arrays.js';
import { findAttribute, type Attribute } from './attributes.js';
import { blockLength, countCells, type Mesh } from './mesh.js';

/** No file can give an attribute such a name. */
const SCRATCH_PREFIX = '\0';

/** The name under which `scratchAttribute` stores `name`. */
export function scratchName(name: string): string {
  return SCRATCH_PREFIX + name;
}

/**
 * A kernel's own state, which travels with the mesh from round to round and never leaves the
 * driver. On vertices it is a sum over the chunks that share the vertex, such as a quadric: each
 * holds a part, and the parts are added when the chunks are joined.
 */
export function scratchAttribute(name: string, size: number, values: TypedArray): Attribute {
  return { name: scratchName(name), size, blend: 'inherit', values };
}

export function isScratch({ name }: Pick<Attribute, 'name'>): boolean {
  return name.startsWith(SCRATCH_PREFIX);
}

/** Scratch, or a driver's own record, whose name ends in the same character. */
export function isEngineAttribute({ name }: Pick<Attribute, 'name'>): boolean {
  return name.includes(SCRATCH_PREFIX);
}

export function withoutScratch(mesh: Mesh): Mesh {
  const strip = (all: readonly Attribute[]): Attribute[] => all.filter((one) => !isScratch(one));
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellAttributes: strip(block.cellAttributes),
    cornerAttributes: strip(block.cornerAttributes),
  }));
  return { ...mesh, vertexAttributes: strip(mesh.vertexAttributes), cells };
}

/** Sets a scratch value on each cell, block after block. */
export function withCellScratch(mesh: Mesh, name: string, values: TypedArray): Mesh {
  let end = 0;
  const cells = withoutCellScratch(mesh, name).cells.map((block) => {
    const added = scratchAttribute(name, 1, values.subarray(end, (end += blockLength(block))));
    return { ...block, cellAttributes: [...block.cellAttributes, added] };
  });
  return { ...mesh, cells };
}

export function withoutCellScratch(mesh: Mesh, name: string): Mesh {
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellAttributes: block.cellAttributes.filter((one) => one.name !== scratchName(name)),
  }));
  return { ...mesh, cells };
}

/** Reads what `withCellScratch` set into `values`. A block without it is passed over. */
export function readCellScratch<T extends TypedArray>(mesh: Mesh, name: string, values: T): T {
  let first = 0;
  for (const block of mesh.cells) {
    const attribute = findAttribute(block.cellAttributes, scratchName(name));
    if (attribute) values.set(attribute.values, first);
    first += blockLength(block);
  }
  return values;
}

/** A scratch value that fits a byte, for each cell. */
export function cellScratchFlags(mesh: Mesh, name: string): Uint8Array {
  return readCellScratch(mesh, name, new Uint8Array(countCells(mesh)));
}

/** The scratch flag of a cell that is only context, and belongs to another piece. */
export const GHOST = 'ghost';
