import { createMesh } from '@meshpipe/core';
import { TriangleHalfedges } from '@meshpipe/halfedge';
import { polygonizeHalfedges } from '@meshpipe/polygonal';
import { triangulatePoints } from '@meshpipe/refinement';
import { uniformPositions } from '../generators.js';
import { KERNEL_POINTS, timeCall } from '../kernel-time.js';

const { cells, positions } = triangulatePoints(createMesh(uniformPositions(KERNEL_POINTS)));
const halfedges = new TriangleHalfedges(cells[0].indices, KERNEL_POINTS);
timeCall(() => polygonizeHalfedges(halfedges, positions));
