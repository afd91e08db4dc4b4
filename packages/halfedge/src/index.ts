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
