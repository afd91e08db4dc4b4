export {
  tetrahedralize,
  type TetrahedralizeReport,
  type TetrahedralizeStageOptions,
} from './delaunay/stage.js';
export { voronoi, type VoronoiStageOptions } from './voronoi/stage.js';
export { polyhedralize, type PolyhedralizeStageOptions } from './cells/stage.js';
