export { triangulatePoints } from './delaunay/triangulate-points.js';
export { triangulateOutline, type OutlineOptions } from './outline/triangulate-outline.js';
export type { RefineOptions, SizeFunction } from './refine/options.js';
export { refineMesh, type Refined } from './refine/refine-mesh.js';
export type { RefineReport } from './refine/report.js';
export { PlanarTriangulation, type Insertion, type Lepp } from './refine/planar-triangulation.js';
