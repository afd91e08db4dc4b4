// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './bvh.js';
export * from './closest-point.js';
export * from './cloud/exact-range.js';
export * from './cloud/hilbert-sort.js';
export * from './cloud/insertion-order.js';
export * from './cloud/repeats.js';
export * from './convex/cell-kernel.js';
export * from './convex/convex-polyhedron.js';
export * from './edge-order.js';
export * from './faults.js';
export * from './predicates.js';
export * from './solid-faces.js';
export * from './solid-volume.js';
export * from './triangle.js';
export * from './triangle-tree.js';
export * from './triangulate.js';
export * from './quadric.js';
