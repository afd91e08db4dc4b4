/** The statements that name cells, the label attribute of each, and the name that means none. */
export const NAMING_STATEMENTS = [
  { keyword: 'o', attribute: 'object', none: '' },
  { keyword: 'g', attribute: 'group', none: 'default' },
  { keyword: 'usemtl', attribute: 'material', none: '(null)' },
  { keyword: 's', attribute: 'smoothing', none: 'off' },
] as const;

/** The lists that a corner's second and third index point into. */
export const CORNER_TABLES = [
  { keyword: 'vt', attribute: 'uv', size: 2 },
  { keyword: 'vn', attribute: 'normal', size: 3 },
] as const;

/** The kind of the asset that stands for a material library. The library itself is never opened. */
export const MATERIAL_LIBRARY = 'mtllib';
