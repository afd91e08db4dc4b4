import type { Command } from '@meshpipe/cli';
import { tetrahedralize } from './tetrahedralize.js';

export const commands: Command[] = [tetrahedralize];
