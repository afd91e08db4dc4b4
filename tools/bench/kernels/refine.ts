import { createBlock, createMesh } from '@meshpipe/core';
import { refineMesh } from '@meshpipe/refinement';
import { timeCall } from '../kernel-time.js';

const corners = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
const square = createMesh(corners, [createBlock('triangle', [0, 1, 2, 0, 2, 3])]);
const { report } = timeCall(() => refineMesh(square, { minAngle: 30, maxArea: 8e-7 }));
console.log(`${report.triangles} triangles`);
