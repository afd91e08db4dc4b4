export type { BooleanOperation } from './fields/band.js';
export type { ContourMethod } from './fields/contour-fields.js';
export { intersectFields, subtractFields, uniteFields, type ScalarField } from './fields/field.js';
export type { SolidifyOptions } from './solidify/plan.js';
export { solidifyMesh } from './solidify/solidify-mesh.js';
export type { BooleanOptions, OffsetOptions } from './solids/plan.js';
export { booleanMesh, offsetMesh, signedDistanceField } from './solids/solid-meshes.js';
export { fieldSurfaceMesh, isosurfaceMesh } from './volumes/isosurface-meshes.js';
export type { FieldSurfaceOptions } from './volumes/isosurface-meshes.js';
export {
  buildOctree,
  type Octree,
  type OctreeColor,
  type OctreeOptions,
} from './volumes/octree.js';
export type { LevelOptions } from './volumes/volume-blocks.js';
export {
  sampleField,
  trilinearField,
  type SamplingOptions,
  type Volume,
} from './volumes/volume.js';
