export type { SimplifyOptions } from './options.js';
export type { SimplifyReport } from './report.js';
export { simplifyMesh, type Simplified } from './simplify-mesh.js';
