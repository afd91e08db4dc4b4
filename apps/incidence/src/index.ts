import type { Command } from '@meshpipe/cli';
import { boundary } from './boundary.js';
import { entities } from './entities.js';
import { partition } from './partition.js';
import { subdivide } from './subdivide.js';

export const commands: Command[] = [boundary, entities, subdivide, partition];
