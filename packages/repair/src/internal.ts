// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './weld/weld-listing.js';
export { firstEqualPoints } from './weld/equal-points.js';
export { followLeaders, joinVertices } from './weld/weld-mesh.js';
export { removeHandlesMesh } from './handles/remove-mesh.js';
export { removeHandlesInChunks } from './handles/stage.js';
export { snapGapsMesh } from './snap/snap-mesh.js';
export { snapGapsInChunks } from './snap/stage.js';
export { repairListing } from './mend/repair-listing.js';
