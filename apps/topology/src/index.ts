import type { Command } from '@meshpipe/cli';
import { brep } from './brep.js';
import { components } from './components.js';
import { structures } from './structures.js';
import { topology } from './topology.js';

export const commands: Command[] = [topology, components, brep, structures];
