import type { Format } from '../format.js';

export const svg: Format = {
  name: 'svg',
  extensions: ['.svg'],
  recognize: () => 'no',
  loadWriter: () => import('./write.js'),
};
