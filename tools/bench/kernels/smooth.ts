// smooth.js <ply>: prints the seconds that ten iterations of Taubin's filter take.
import { createBlock, createMesh } from '@meshpipe/core';
import { smoothMesh } from '@meshpipe/surface';
import { timeCall } from '../kernel-time.js';
import { readPly } from '../triangles.js';

const { positions, indices } = readPly(process.argv[2]);
const mesh = createMesh(positions, [createBlock('triangle', indices)]);
timeCall(() => smoothMesh(mesh, { iterations: 10 }));
