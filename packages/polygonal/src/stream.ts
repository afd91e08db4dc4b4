export { polygonize, type PolygonizeStageOptions } from './polylla/stage.js';
export { dual, type DualStageOptions } from './dual/stage.js';
export { voronoi, type VoronoiStageOptions } from './voronoi/stage.js';
