// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './arrays.js';
export * from './attributes.js';
export * from './bounds.js';
export * from './cell-types.js';
export * from './cells.js';
export * from './errors.js';
export * from './growable.js';
export * from './key-index.js';
export * from './length.js';
export * from './mesh.js';
export * from './metadata.js';
export * from './random.js';
export * from './rows.js';
export * from './scratch.js';
export * from './submesh.js';
export * from './validate.js';
export * from './vertices.js';
