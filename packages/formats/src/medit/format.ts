import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

const FIRST_KEYWORD = /^(\s|#[^\r\n]*[\r\n])*MeshVersionFormatted\s/i;

export const medit: Format = {
  name: 'mesh',
  extensions: ['.mesh'],
  recognize: ({ head }) => (FIRST_KEYWORD.test(latin1(head.subarray(0, 8192))) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
