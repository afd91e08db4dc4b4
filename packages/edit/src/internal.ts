// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export { SCENE_KIND, markOf } from './merge/scenes.js';
export { cofactorsOf, determinantOf, type Affine } from './transform/affine.js';
export { placeMesh } from './transform/transform-mesh.js';
