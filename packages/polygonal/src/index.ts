export { EDGE_CLASS } from './polylla/edge-classes.js';
export type { PolygonizeOptions } from './polylla/options.js';
export { polygonizeMesh } from './polylla/polygonize-mesh.js';
export type { PolygonizeMeshOptions, Polygonized } from './polylla/polygonize-mesh.js';
export type { PolygonizeReport } from './polylla/report.js';
export { dualMesh } from './dual/dual-mesh.js';
export type { DualOptions } from './dual/options.js';
export type { DualReport } from './dual/report.js';
