export { curvature, type CurvatureStageOptions } from './curvature/stage.js';
export { normals, type NormalsStageOptions } from './normals/stage.js';
