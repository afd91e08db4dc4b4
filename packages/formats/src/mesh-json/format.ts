import type { Format } from '../format.js';
import { jsonKindOf } from '../json/recognize.js';

/** The keys beside `positions` that have a row for each vertex. We write the first of a name. */
export const VERTEX_KEYS = [
  { key: 'normals', name: 'normal', sizes: [3] },
  { key: 'vertexNormals', name: 'normal', sizes: [3] },
  { key: 'uvs', name: 'uv', sizes: [2] },
  { key: 'vertexUVs', name: 'uv', sizes: [2] },
  { key: 'colors', name: 'color', sizes: [3, 4] },
  { key: 'vertexColors', name: 'color', sizes: [3, 4] },
];

export const meshJson: Format = {
  name: 'json',
  extensions: ['.json'],
  recognize: ({ head }) => (jsonKindOf(head) === 'mesh' ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
