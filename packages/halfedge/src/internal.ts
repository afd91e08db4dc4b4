// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './laths/create.js';
export * from './laths/laths.js';
export * from './laths/links.js';
export * from './surface/corners.js';
export * from './surface/faces.js';
export * from './surface/manifold.js';
