export { EDGE_CLASS } from './polylla/edge-classes.js';
export type { PolygonizeOptions } from './polylla/options.js';
export { polygonizeMesh } from './polylla/polygonize-mesh.js';
export type { PolygonizeMeshOptions, Polygonized } from './polylla/polygonize-mesh.js';
export type { PolygonizeReport } from './polylla/report.js';
