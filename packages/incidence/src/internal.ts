export { skinOfChunks } from './boundary/skin-of-chunks.js';
export { boundaryChunks, findDimension } from './boundary/stage.js';
export * from './spooled/links.js';
export * from './spooled/slices.js';
export * from './tables/cell-sequence.js';
export * from './tables/local-entities.js';
export * from './tables/reference-cells.js';
export { MOST_PARTS, checkPartitionOptions } from './partition/options.js';
export { partitionListing } from './partition/stage.js';
