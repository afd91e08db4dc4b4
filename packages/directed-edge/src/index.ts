export { canCollapse, collapseEdge } from './collapse.js';
export { canFlip, flipEdge } from './flip.js';
export { NO_HALFEDGE, faceOf, firstHalfedge, next, previous, type Halfedge } from './halfedge.js';
export { splitEdge, splitFace } from './split.js';
export { DirectedEdges } from './topology.js';
export { validateDirectedEdges } from './validate.js';
