export { cropMesh, type CropOptions } from './crop/crop-mesh.js';
export { mergeMeshes, type MergeOptions } from './merge/merge-meshes.js';
export type { TransformOptions } from './transform/affine.js';
export { transformMesh } from './transform/transform-mesh.js';
