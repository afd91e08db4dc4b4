export { triangulatePoints } from './delaunay/triangulate-points.js';
