export { tetrahedralizePoints } from './delaunay/tetrahedralize-points.js';
