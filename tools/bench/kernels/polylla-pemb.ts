import { createPemb } from '@meshpipe/compact-codecs/pemb';
import { createMesh, gatherRows } from '@meshpipe/core/internal';
import { polygonizeHalfedges } from '@meshpipe/polygonal';
import { triangulatePoints } from '@meshpipe/refinement';
import { uniformPositions } from '../generators.js';
import { KERNEL_POINTS, timeCall } from '../kernel-time.js';

const triangles = triangulatePoints(createMesh(uniformPositions(KERNEL_POINTS)));
const { pemb, vertexSources } = createPemb(triangles);
const positions = gatherRows(triangles.positions, 3, vertexSources);
timeCall(() => polygonizeHalfedges(pemb, positions));
console.log(`${((16 * pemb.byteLength) / pemb.halfedgeSlots).toFixed(2)} bits an edge`);
