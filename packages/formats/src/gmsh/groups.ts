// How physical groups and entities appear among a mesh's cell attributes.

/** The most groups that one element is kept in. */
export const MOST_GROUPS = 32;
export const MOST_ENTITIES = 250_000;
export const ENTITY = 'entity';

/** The attribute of an element's first group, its second, and so on. */
export function groupAttribute(rank: number): string {
  return rank === 0 ? 'label' : `label${rank + 1}`;
}

/** Entities and groups are numbered apart in each dimension. */
export function keyInDimension(dimension: number, tag: number): number {
  return 4 * tag + dimension;
}
