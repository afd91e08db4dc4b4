import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

export const ply: Format = {
  name: 'ply',
  extensions: ['.ply'],
  recognize: ({ head }) =>
    /^\s*ply[ \t]*[\r\n]/i.test(latin1(head.subarray(0, 256))) ? 'sure' : 'no',
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
