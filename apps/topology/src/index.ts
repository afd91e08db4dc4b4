import type { Command } from '@meshpipe/cli';
import { topology } from './topology.js';

export const commands: Command[] = [topology];
