import { MPIPE, startsLike } from '@meshpipe/stream/internal';
import type { Format } from '../format.js';

export const mpipe: Format = {
  name: 'mpipe',
  extensions: ['.mpipe'],
  recognize: ({ head }) => (startsLike(MPIPE, head) ? 'sure' : 'no'),
  loadReader: () => import('./codec.js'),
  loadWriter: () => import('./codec.js'),
};
