// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './bvh.js';
export * from './closest-point.js';
export * from './edge-order.js';
export * from './predicates.js';
export * from './skin.js';
export * from './solid-faces.js';
export * from './triangle.js';
export * from './triangle-tree.js';
export * from './triangulate.js';
export * from './quadric.js';
