// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './index.js';
export { buildTetraVot, findCollapsedTetra, tryOpposites } from './tetra/opposites/build.js';
export { TetraVot } from './tetra/vot.js';
export { findInverted } from './tetra/orient.js';
export { TetraSot } from './tetra/sot.js';
