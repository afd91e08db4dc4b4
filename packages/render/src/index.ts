export type { RenderOptions } from './options.js';
export { renderMesh } from './render-mesh.js';
