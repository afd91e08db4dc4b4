import { startsLikePagedFile } from '@meshpipe/stream/internal';
import type { Format } from '../format.js';

export const mpk: Format = {
  name: 'mpk',
  extensions: ['.mpk'],
  recognize: ({ head }) => (startsLikePagedFile(head) ? 'sure' : 'no'),
  loadReader: () => import('./codec.js'),
  loadWriter: () => import('./codec.js'),
};
