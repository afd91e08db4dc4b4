export { weldMesh, type WeldOptions } from './weld/weld-mesh.js';
