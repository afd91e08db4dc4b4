import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

export const ale: Format = {
  name: 'ale',
  extensions: ['.ale'],
  recognize: ({ head }) =>
    /^\s*#\s*domain type/i.test(latin1(head.subarray(0, 64))) ? 'sure' : 'no',
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
