import type { Command } from '@meshpipe/cli';
import { entities } from './entities.js';
import { partition } from './partition.js';
import { subdivide } from './subdivide.js';

export const commands: Command[] = [entities, subdivide, partition];
