import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

export const SIGNATURE = /^\s*#\s*vtk\s+DataFile\s+Version/i;

export const vtk: Format = {
  name: 'vtk',
  extensions: ['.vtk'],
  recognize: ({ head }) => (SIGNATURE.test(latin1(head.subarray(0, 256))) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
