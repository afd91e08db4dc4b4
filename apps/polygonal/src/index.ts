import type { Command } from '@meshpipe/cli';
import { dual } from './dual.js';
import { polygonize } from './polygonize.js';

export const commands: Command[] = [polygonize, dual];
