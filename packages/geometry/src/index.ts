export { incircle, insphere, orient2d, orient3d } from './predicates.js';
export { triangulateMesh } from './triangulate.js';
