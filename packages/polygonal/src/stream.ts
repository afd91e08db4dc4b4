export { polygonize, type PolygonizeStageOptions } from './polylla/stage.js';
