import type { App, Program } from '@meshpipe/cli';

const apps = [
  (): Promise<App> => import('@meshpipe/app-formats'),
  (): Promise<App> => import('@meshpipe/app-measure'),
  (): Promise<App> => import('@meshpipe/app-shapes'),
  (): Promise<App> => import('@meshpipe/app-render'),
  (): Promise<App> => import('@meshpipe/app-edit'),
  (): Promise<App> => import('@meshpipe/app-repair'),
  (): Promise<App> => import('@meshpipe/app-simplify'),
  (): Promise<App> => import('@meshpipe/app-refinement'),
  (): Promise<App> => import('@meshpipe/app-polygonal'),
  (): Promise<App> => import('@meshpipe/app-polyhedral'),
  (): Promise<App> => import('@meshpipe/app-implicit'),
  (): Promise<App> => import('@meshpipe/app-incidence'),
  (): Promise<App> => import('@meshpipe/app-corner-table'),
  (): Promise<App> => import('@meshpipe/app-topology'),
  (): Promise<App> => import('@meshpipe/app-surface'),
  (): Promise<App> => import('@meshpipe/app-compact-codecs'),
];

export const program: Program = {
  name: 'meshpipe',
  manifest: new URL('../package.json', import.meta.url),
  apps,
};
