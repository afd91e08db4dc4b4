export {
  tetrahedralize,
  type TetrahedralizeReport,
  type TetrahedralizeStageOptions,
} from './delaunay/stage.js';
