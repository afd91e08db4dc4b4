// What glTF and meshpipe call the same things.
import type { AttributeSpec, Mesh } from '@meshpipe/core';

/** The cell labels that tie a mesh to its scene. */
export const NODE = 'node';
export const MATERIAL = 'material';

export const TANGENT_SIGN = 'tangentSign';

export const GENERATOR = 'meshpipe';

export const MODES = { vertex: 0, line: 1, triangle: 4 } as const;

/** Undefined for what is no attribute of a mesh. */
export function nameOfSemantic(semantic: string): string | undefined {
  if (/^(POSITION|JOINTS_\d+|WEIGHTS_\d+)$/.test(semantic)) return undefined;
  if (semantic === 'NORMAL' || semantic === 'TANGENT') return semantic.toLowerCase();
  const [, kind, set] = /^(TEXCOORD|COLOR)_(\d+)$/.exec(semantic) ?? [];
  if (kind) return (kind === 'COLOR' ? 'color' : 'uv') + (set === '0' ? '' : set);
  return semantic.replace(/^_(?=.)/, '');
}

export function semanticOf({ name, size }: Pick<AttributeSpec, 'name' | 'size'>): string {
  if ((name === 'normal' || name === 'tangent') && size === 3) return name.toUpperCase();
  const [, kind, set = '0'] = /^(uv|color)([1-9])?$/.exec(name) ?? [];
  if (kind === 'uv' && size === 2) return `TEXCOORD_${set}`;
  return kind === 'color' && size >= 3 ? `COLOR_${set}` : `_${name}`;
}

/** In place. A glTF counts v from the top of the image, and other formats from its foot. */
export function flipV(uvs: Float64Array): Float64Array {
  for (let at = 1; at < uvs.length; at += 2) uvs[at] = 1 - uvs[at];
  return uvs;
}

/** Of the attributes on vertices and corners. */
export function attributeNames({ vertexAttributes, cells }: Mesh): string[] {
  const all = [...vertexAttributes, ...cells.flatMap((block) => block.cornerAttributes)];
  return [...new Set(all.map(({ name }) => name))];
}
