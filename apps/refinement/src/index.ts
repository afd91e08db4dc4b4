import type { Command } from '@meshpipe/cli';
import { triangulate } from './triangulate.js';

export const commands: Command[] = [triangulate];
