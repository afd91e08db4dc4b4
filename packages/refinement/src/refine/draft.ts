// A draft is a mesh between two steps of refinement. Its triangles run counter-clockwise and carry
// the state below, so that any part of it can be refined without the rest.
import {
  createAttribute,
  findAttribute,
  findBlock,
  undirectedKey,
  type Attribute,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

// The marks of a halfedge.
export const SEGMENT = 1;
/** A segment with nothing on its other side, in any chunk. */
export const BOUNDARY = 2;
/** A segment that runs straight on into a sharp corner on this side, or out of one. */
export const TO_CORNER = 4;
export const FROM_CORNER = 8;
/** A small edge detail (sed) that the scan has yet to reach. Its triangle is on this side. */
export const SED = 16;
/** Kept like a segment until the scan is over. */
export const HELD = 32;
/** Not known to be locally Delaunay. */
export const DOUBTFUL = 64;
/** The triangle on the other side takes no part in the coming rounds. */
export const FROZEN = 128;

// The flaw of a triangle. `markPoor` shows these numbers.
export const FINE = 0;
/** It has a small angle that a sharp corner of the input forces. */
export const CORNERED = 1;
export const SKINNY = 2;
export const LARGE = 3;

// The effort of a triangle: how many generations of bad triangles are removed, itself included.
export const NO_EFFORT = 0;
export const ANY_EFFORT = 255;

/** The cell attribute that shows the flaws. */
export const POOR = 'poor';

/** No file can give an attribute such a name. Unlike scratch, it lasts from driver to driver. */
const PREFIX = 'refine\0';

/** A byte for each corner (`marks`) or for each triangle. */
type StateName = 'marks' | 'flaw' | 'effort';

export function isState({ name }: Attribute): boolean {
  return name.startsWith(PREFIX);
}

/** Zeros until it is set. */
export function stateOf(triangles: CellBlock, name: StateName): Uint8Array {
  const all = name === 'marks' ? triangles.cornerAttributes : triangles.cellAttributes;
  const values = findAttribute(all, PREFIX + name)?.values as Uint8Array | undefined;
  return values ?? new Uint8Array(triangles.indices.length / (name === 'marks' ? 1 : 3));
}

export function withState(triangles: CellBlock, name: StateName, values: Uint8Array): CellBlock {
  const domain = name === 'marks' ? 'cornerAttributes' : 'cellAttributes';
  const added: Attribute = { name: PREFIX + name, size: 1, blend: 'inherit', values };
  return { ...triangles, [domain]: withAttribute(triangles[domain], added) };
}

export function withAttribute(attributes: readonly Attribute[], added: Attribute): Attribute[] {
  return [...attributes.filter(({ name }) => name !== added.name), added];
}

export function withoutState(triangles: CellBlock): CellBlock {
  const stays = (one: Attribute): boolean => !isState(one);
  return {
    ...triangles,
    cellAttributes: triangles.cellAttributes.filter(stays),
    cornerAttributes: triangles.cornerAttributes.filter(stays),
  };
}

/** The mesh with this block in place of the one of its type. */
export function withBlock(mesh: Mesh, block: CellBlock): Mesh {
  return { ...mesh, cells: mesh.cells.map((old) => (old.type === block.type ? block : old)) };
}

/** The mesh that a draft, or a chunk of one, has become. */
export function finishDraft(draft: Mesh, markPoor = false): Mesh {
  const triangles = findBlock(draft, 'triangle');
  if (!triangles) return draft;
  const plain = withoutState(triangles);
  if (!markPoor) return withBlock(draft, plain);
  const poor = createAttribute(POOR, 1, stateOf(triangles, 'flaw'));
  return withBlock(draft, { ...plain, cellAttributes: withAttribute(plain.cellAttributes, poor) });
}

export function countTriangles(mesh: Mesh): number {
  return (findBlock(mesh, 'triangle')?.indices.length ?? 0) / 3;
}

/** The most vertices that `edgeKey` tells apart. */
export const MOST_VERTICES = 2 ** 26;

export function edgeKey(a: number, b: number): number {
  return undirectedKey(a, b, MOST_VERTICES);
}
