import Delaunator from 'delaunator';
import { uniformPoints } from '../generators.js';
import { KERNEL_POINTS, timeCall } from '../kernel-time.js';

const xy = uniformPoints(KERNEL_POINTS);
timeCall(() => new Delaunator(xy));
