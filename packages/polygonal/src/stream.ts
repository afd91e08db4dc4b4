export { polygonize, type PolygonizeStageOptions } from './polylla/stage.js';
export { dual, type DualStageOptions } from './dual/stage.js';
