import {
  findAttribute,
  type Attribute,
  type AttributeDomain,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';

export const COORDINATES = ['x', 'y', 'z'];

/** An attribute as the cells of one block see it. */
export interface Field extends Attribute {
  readonly domain: AttributeDomain;
}

/** Corners go before cells, and cells before vertices. Without a block, for unused vertices. */
export function findField(
  mesh: Mesh,
  block: CellBlock | undefined,
  name: string,
): Field | undefined {
  const lists: [AttributeDomain, readonly Attribute[]][] = [
    ['corner', block?.cornerAttributes ?? []],
    ['cell', block?.cellAttributes ?? []],
    ['vertex', mesh.vertexAttributes],
  ];
  for (const [domain, attributes] of lists) {
    const attribute = findAttribute(attributes, name);
    if (attribute) return { ...attribute, domain };
  }
  return undefined;
}

/** A scalar itself, or the length of a vector. */
export function scalarAt({ values, size }: Attribute, row: number): number {
  if (size === 1) return values[row];
  let squared = 0;
  for (let i = row * size; i < (row + 1) * size; i++) squared += values[i] * values[i];
  return Math.sqrt(squared);
}
