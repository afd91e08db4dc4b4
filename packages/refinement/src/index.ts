export { triangulatePoints } from './delaunay/triangulate-points.js';
export { triangulateOutline, type OutlineOptions } from './outline/triangulate-outline.js';
