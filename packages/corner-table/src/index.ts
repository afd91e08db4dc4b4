export { borderLeft, borderOpposite, borderRight, borderShells } from './tetra/border.js';
export {
  createTetraTable,
  type TetraForm,
  type TetraTableOptions,
  type TetraTableResult,
} from './tetra/create.js';
export type { OppositeBuilder } from './tetra/opposites/build.js';
export { averageAtVertices, edgeRing, vertexStar, type AverageOptions } from './tetra/queries.js';
export { spanningTrees } from './tetra/spanning-tree.js';
export { faceVertices, isBorderFace, tetraOf, type TetraTable } from './tetra/table.js';
export {
  NO_WEDGE,
  crossWedge,
  endCorner,
  forwardWedge,
  leftWedge,
  mirrorWedge,
  nextWedge,
  previousWedge,
  rightWedge,
  startCorner,
  swingLeft,
  swingRight,
  wedgeBetween,
  wedgeFrom,
  type Wedge,
} from './tetra/wedge.js';
