import type { Command } from '@meshpipe/cli';
import { dual } from './dual.js';
import { polygonize } from './polygonize.js';
import { voronoi } from './voronoi.js';

export const commands: Command[] = [polygonize, voronoi, dual];
