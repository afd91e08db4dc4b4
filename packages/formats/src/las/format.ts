import type { Format } from '../format.js';
import { latin1 } from '../text/characters.js';

export const SIGNATURE = 'LASF';

export const las: Format = {
  name: 'las',
  extensions: ['.las', '.laz'],
  recognize: ({ head }) => (latin1(head.subarray(0, 4)) === SIGNATURE ? 'sure' : 'no'),
  loadReader: () => import('./read.js'),
};
