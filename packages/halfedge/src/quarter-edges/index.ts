// A namespace in the package, because the polygon mesh has edits of the same names.
export { createQuarterEdges as create, type QuarterEdgeOptions } from './create.js';
export {
  contractEdge,
  createVertex,
  deleteVertex,
  joinFaces,
  refineFaces,
  splitFace,
  splitVertex,
} from './edits.js';
export { planeOf, type Plane } from './geometry.js';
export { NO_QUARTER, type Quarter, type QuarterLevel } from './loops.js';
export { dualMesh, primalMesh, type PolarOptions } from './meshes.js';
export type { QuarterEdges } from './quarter-edges.js';
export { validate } from './validate.js';
