export { tetrahedralizePoints } from './delaunay/tetrahedralize-points.js';
export type { TetrahedralizeOptions } from './quality/options.js';
