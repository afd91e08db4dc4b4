export { crop, type CropStageOptions } from './crop/crop-stage.js';
export { merge, type MergeInput } from './merge/merge-stage.js';
export { transform, type TransformStageOptions } from './transform/transform-stage.js';
