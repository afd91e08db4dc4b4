// For meshpipe's own packages. This entry may change in any release.
export * from './conjugate-gradients.js';
export * from './sparse-matrix.js';
