// For meshpipe's own packages; it may change in any release. Unlike `/internal`, it needs Node.
export { openPackedTable } from './packed/open.js';
export { packChunks } from './packed/pack.js';
export { checkPlanes } from './slice/levels.js';
export { sliceChunks, slicePacked } from './slice/stage.js';
