import type { Program } from '@meshpipe/cli';

const apps: Program['apps'] = [
  () => import('@meshpipe/app-formats'),
  () => import('@meshpipe/app-measure'),
  () => import('@meshpipe/app-shapes'),
  () => import('@meshpipe/app-render'),
  () => import('@meshpipe/app-edit'),
  () => import('@meshpipe/app-repair'),
  () => import('@meshpipe/app-simplify'),
];

export const program: Program = {
  name: 'meshpipe',
  manifest: new URL('../package.json', import.meta.url),
  apps,
};
