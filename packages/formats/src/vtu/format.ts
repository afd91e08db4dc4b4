import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

export const vtu: Format = {
  name: 'vtu',
  extensions: ['.vtu'],
  recognize: ({ head }) => (/^\s*(<[^]*)?<VTKFile\s/i.test(latin1(head)) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
