// The part of `/internal` that imports nothing of Node, for the kernels of other packages.
export * from './as-triangle-mesh.js';
export { precedes } from './delaunay/predicates.js';
export { planarCoordinates } from './delaunay/triangulate-points.js';
export { flipToDelaunay } from './triangulation/flip-to-delaunay.js';
export * from './triangulation/triangulation.js';
