// For meshpipe's own packages. Unlike the other entries, this one may change in any release.
export type { MeshSource } from './format.js';
export { writeOutput } from './io/output.js';
export * from './open.js';
export { FORMAT_NAMES, formatOfOutput } from './registry.js';
export * from './save.js';
