// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './statistics/triangle-statistics.js';
export * from './triangulation/flip-to-delaunay.js';
export * from './triangulation/insert.js';
export * from './triangulation/lepp.js';
export * from './triangulation/triangulation.js';
export * from './delaunay/delaunay.js';
export * from './delaunay/predicates.js';
export { planarCoordinates } from './delaunay/triangulate-points.js';
export * from './delaunay/triangulate-cloud.js';
export * from './input/as-triangle-mesh.js';
export * from './input/as-triangles.js';
