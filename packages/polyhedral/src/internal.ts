// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './delaunay/delaunay.js';
export * from './delaunay/tetrahedra-of-points.js';
export { tetrahedralizeCloud } from './delaunay/tetrahedralize-cloud.js';
export { checkBox } from './box.js';
export { spatialVoronoi } from './voronoi/stage.js';
