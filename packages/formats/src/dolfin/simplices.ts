/** By dimension: the mesh's type of cell, and DOLFIN's name for it. */
export const SIMPLICES = [
  { type: 'vertex', name: 'point' },
  { type: 'line', name: 'interval' },
  { type: 'triangle', name: 'triangle' },
  { type: 'tetra', name: 'tetrahedron' },
] as const;

export const AXES = ['x', 'y', 'z'];

export const cornerKeys = (dimension: number): string[] =>
  Array.from({ length: dimension + 1 }, (_, corner) => `v${corner}`);

/** The attributes of a value on an entity. `local_entity` is in the UFC ordering of the cell. */
export const VALUE_KEYS = ['cell_index', 'local_entity', 'value'];

/** Each keeps a page in memory while it is read. */
export const MOST_FUNCTIONS = 32;
