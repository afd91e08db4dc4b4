export { triangulate } from './triangulate-stage.js';
export type { TriangulateReport, TriangulateStageOptions } from './triangulate-stage.js';
