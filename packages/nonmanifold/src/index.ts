export { ButterflyEdges, type ButterflyOptions } from './butterfly/butterfly-edges.js';
export {
  cellsOf,
  edgesOfEdge,
  edgesOfFace,
  edgesOfVertex,
  facesBesideFace,
  facesByLevel,
  facesOfEdge,
  facesOfVertex,
  verticesOfVertex,
  type Face,
} from './butterfly/queries.js';
export { validateButterflyEdges } from './butterfly/validate.js';
export type { Dropped } from './triangle-segment/build.js';
export {
  TriangleSegments,
  type Indicators,
  type TriangleSegmentOptions,
} from './triangle-segment/triangle-segments.js';
export { validateTriangleSegments } from './triangle-segment/validate.js';
export { contractPair, expandVertex, type VertexSplit } from './triangle-segment/vertex-split.js';
