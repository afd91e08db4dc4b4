import { createMesh } from '@meshpipe/core';
import { polygonizeMesh } from '@meshpipe/polygonal';
import { triangulatePoints } from '@meshpipe/refinement';
import { uniformPositions } from '../generators.js';
import { KERNEL_POINTS, timeCall } from '../kernel-time.js';

const triangles = triangulatePoints(createMesh(uniformPositions(KERNEL_POINTS)));
const { report } = timeCall(() => polygonizeMesh(triangles));
console.log(`${(report.polygons / KERNEL_POINTS).toFixed(4)} polygons a point`);
