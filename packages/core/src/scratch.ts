import type { TypedArray } from './arrays.js';
import type { Attribute } from './attributes.js';
import type { Mesh } from './mesh.js';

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
