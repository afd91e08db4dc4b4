export { distanceOfMeshes } from './distance/distance.js';
export type { DistanceOptions, DistanceReport } from './distance/report.js';
export { infoOfMesh, type MeshInfo } from './info/info.js';
