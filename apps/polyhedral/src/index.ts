import type { Command } from '@meshpipe/cli';
import { polyhedralize } from './polyhedralize.js';
import { tetrahedralize } from './tetrahedralize.js';

export const commands: Command[] = [tetrahedralize, polyhedralize];
