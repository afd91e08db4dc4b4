export { tetrahedralizePoints } from './delaunay/tetrahedralize-points.js';
export type { TetrahedralizeOptions } from './quality/options.js';
export type { Box, VoronoiOptions } from './voronoi/domain.js';
export type { VoronoiReport } from './voronoi/report.js';
export { voronoiMesh, type Voronoi } from './voronoi/voronoi-mesh.js';
