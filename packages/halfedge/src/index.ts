export {
  NO_FACE,
  NO_HALFEDGE,
  clockwise,
  counterClockwise,
  degree,
  edgeLength,
  isBorder,
  target,
  type Halfedge,
  type HalfedgeMesh,
} from './halfedge-mesh.js';
export { TriangleHalfedges } from './triangle-halfedges.js';
export type { AttributeOptions, Attributes } from './attribute-table.js';
export {
  borderLoops,
  facesBesideFace,
  facesOfVertex,
  halfedgesOfFace,
  halfedgesOfLoop,
  halfedgesOfVertex,
  nextAlong,
  nextAround,
  verticesOfFace,
  verticesOfVertex,
} from './circulators.js';
export { compact, type Renumbering } from './compact.js';
export { fromMesh, toMesh, type FromMeshOptions } from './convert.js';
export {
  addFace,
  addVertex,
  canAddFace,
  canRemoveFace,
  fillHole,
  removeFace,
  removeVertex,
} from './edits/add-face.js';
export { canDissolveVertex, dissolveVertex, pokeFace } from './edits/center-vertex.js';
export {
  canFlipEdge,
  canJoinFaces,
  canSplitFace,
  flipEdge,
  joinFaces,
  splitFace,
  type FlipDirection,
} from './edits/split-face.js';
export {
  canCollapseEdge,
  canJoinEdges,
  canSplitVertex,
  collapseEdge,
  joinEdges,
  splitEdge,
  splitVertex,
} from './edits/split-vertex.js';
export { createLaths, type LathOptions } from './laths/create.js';
export type { LathForm } from './laths/forms.js';
export type { Laths } from './laths/laths.js';
export { NO_LATH, type Lath } from './laths/links.js';
export { PolygonMesh } from './polygon-mesh.js';
export * as quarterEdges from './quarter-edges/index.js';
export type { ManifoldOptions } from './surface/manifold.js';
export { checkManifold, type Verdict } from './surface/verdict.js';
export { validatePolygonMesh } from './validate.js';
