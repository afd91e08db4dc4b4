import type { Command } from '@meshpipe/cli';
import { refine } from './refine.js';
import { triangulate } from './triangulate.js';

export const commands: Command[] = [triangulate, refine];
