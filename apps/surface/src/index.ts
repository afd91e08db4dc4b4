import type { Command } from '@meshpipe/cli';

export const commands: Command[] = [];
