// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './edges.js';
export * from './sides.js';
export { FaceShape } from './orient/face-shape.js';
export { windMesh } from './orient/orient-mesh.js';
export { MARK } from './orient/patch-measures.js';
export * from './orient/patch-notes.js';
export { cellNumbersOf } from './orient/patches.js';
export * from './orient/rays.js';
