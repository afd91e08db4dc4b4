import type { Command } from '@meshpipe/cli';
import { polygonize } from './polygonize.js';

export const commands: Command[] = [polygonize];
