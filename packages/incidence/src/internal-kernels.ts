// What meshpipe's own packages use of the kernels. It imports nothing of Node, and may change.
export { withoutFacesOnSolids, withoutSolids } from './boundary/skin.js';
export { handednessOf } from './boundary/facets.js';
export { keysOf, numberRows } from './tables/rows.js';
export { blendEnds, precedes } from './midpoints.js';
export * from './subdivide/subdivide-mesh.js';
