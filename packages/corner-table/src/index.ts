export type { SliceReport } from './slice/contours.js';
export { sliceMesh, type SliceOptions } from './slice/slice-mesh.js';
export type { Walk } from './surface/both-ways.js';
export {
  createCornerTable,
  type CornerTableForm,
  type CornerTableOptions,
  type CornerTableResult,
  type StorageReport,
} from './surface/create.js';
export { fansAround, valenceOf, vertexNormal, vertexRing } from './surface/fans.js';
export type { TriangleTable } from './surface/indexed.js';
export {
  eachCorner,
  eachFace,
  leftCorner,
  oppositeCorner,
  rightCorner,
  twinCorner,
  unswingCorner,
  type CornerTable,
} from './surface/table.js';
export { contourStrips, edgeLoop, quadStrip } from './surface/walks.js';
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
