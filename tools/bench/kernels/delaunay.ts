import { createMesh } from '@meshpipe/core';
import { triangulatePoints } from '@meshpipe/refinement';
import { uniformPositions } from '../generators.js';
import { KERNEL_POINTS, timeCall } from '../kernel-time.js';

const cloud = createMesh(uniformPositions(KERNEL_POINTS));
timeCall(() => triangulatePoints(cloud));
