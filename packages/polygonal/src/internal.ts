// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export { labelEdges, unlabelled } from './polylla/edge-classes.js';
export * from './polylla/tracer.js';
export { checkOptions as checkVoronoiOptions } from './voronoi/options.js';
export { planarVoronoi } from './voronoi/stage.js';
