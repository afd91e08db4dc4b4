export { weldMesh, type WeldOptions } from './weld/weld-mesh.js';
export { fillHolesMesh } from './holes/fill-mesh.js';
export type { HoleOptions, HoleReport } from './holes/options.js';
