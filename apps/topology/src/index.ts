import type { Command } from '@meshpipe/cli';
import { structures } from './structures.js';
import { topology } from './topology.js';

export const commands: Command[] = [topology, structures];
