import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

const ROOT = /^\s*(<[^]*)?<VTKFile\s[^<>]*type\s*=\s*["']P(UnstructuredGrid|PolyData)["']/i;

export const pvtu: Format = {
  name: 'pvtu',
  extensions: ['.pvtu'],
  companion: '.vtu',
  recognize: ({ head }) => (ROOT.test(latin1(head.subarray(0, 8192))) ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
  loadWriter: () => import('./write.js'),
};
