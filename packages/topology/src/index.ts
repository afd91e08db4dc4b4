export { orientMesh } from './orient/orient-mesh.js';
export type { OrientReport } from './orient/winding.js';
