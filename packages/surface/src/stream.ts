export { curvature, type CurvatureStageOptions } from './curvature/stage.js';
export { normals, type NormalsStageOptions } from './normals/stage.js';
export { smooth, type SmoothStageOptions } from './smooth/stage.js';
export { subdivide, type SubdivideReport, type SubdivideStageOptions } from './subdivide/stage.js';
export { remesh, type RemeshReport, type RemeshStageOptions } from './remesh/stage.js';
