import type { Command } from '@meshpipe/cli';
import { curvature } from './curvature.js';
import { normals } from './normals.js';
import { remesh } from './remesh.js';
import { smooth } from './smooth.js';

export const commands: Command[] = [normals, curvature, smooth, remesh];
