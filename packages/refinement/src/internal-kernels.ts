// The part of `/internal` that imports nothing of Node, for the kernels of other packages.
export * from './input/as-triangle-mesh.js';
export * from './input/kind.js';
export * from './input/orient.js';
export * from './input/read-triangulation.js';
export { precedes } from './delaunay/predicates.js';
export { flipToDelaunay } from './triangulation/flip-to-delaunay.js';
export * from './triangulation/triangulation.js';
