export { borderLeft, borderOpposite, borderRight } from './tetra/border.js';
export type { OppositeBuilder } from './tetra/opposites/build.js';
export { isBorderFace, tetraOf, type TetraTable } from './tetra/table.js';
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
