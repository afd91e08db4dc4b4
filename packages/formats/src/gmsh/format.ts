import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

const FIRST_SECTION = /^(\s|#[^\r\n]*[\r\n])*\$(MeshFormat|Comments|NOD)\s/i;

export const msh: Format = {
  name: 'msh',
  extensions: ['.msh'],
  recognize: ({ head }) => (FIRST_SECTION.test(latin1(head.subarray(0, 4096))) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
