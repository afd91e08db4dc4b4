import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

const ROOT = /^\s*(<[^]*)?<dolfin[\s>]/i;

export const dolfin: Format = {
  name: 'dolfin',
  extensions: ['.xml'],
  recognize: ({ head }) => (ROOT.test(latin1(head)) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
