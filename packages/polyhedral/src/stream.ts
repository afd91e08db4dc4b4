export { tetrahedralize, type TetrahedralizeStageOptions } from './delaunay/stage.js';
export type { TetrahedralizeReport } from './delaunay/report.js';
export { voronoi, type VoronoiStageOptions } from './voronoi/stage.js';
export { polyhedralize, type PolyhedralizeStageOptions } from './cells/stage.js';
