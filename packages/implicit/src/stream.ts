export { fieldSurface, isosurface } from './stages/isosurface.js';
export { boolean, offset } from './stages/solids.js';
export { solidify } from './stages/solidify.js';
