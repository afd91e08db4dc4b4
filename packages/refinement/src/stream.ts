export { triangulate } from './triangulate-stage.js';
export type { TriangulateReport, TriangulateStageOptions } from './triangulate-stage.js';
export { refine, type RefineStageOptions } from './refine/refine-stage.js';
