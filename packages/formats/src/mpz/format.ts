import { MeshpipeError } from '@meshpipe/core';
import { MPZ, startsLike } from '@meshpipe/stream/internal';
import type { Format } from '../format.js';

export const mpz: Format = {
  name: 'mpz',
  extensions: ['.mpz'],
  checkSettings({ ascii }) {
    if (ascii)
      throw new MeshpipeError('usage', 'a compressed mesh has no text form; leave out --ascii');
  },
  recognize: ({ head }) => (startsLike(MPZ, head) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
