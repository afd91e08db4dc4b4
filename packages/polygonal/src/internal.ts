// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export { compactBackend } from './polylla/backends.js';
export { unlabelled } from './polylla/edge-classes.js';
export { checkOptions as checkVoronoiOptions } from './voronoi/options.js';
export { planarVoronoi } from './voronoi/stage.js';
