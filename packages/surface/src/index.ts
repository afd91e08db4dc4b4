export { vertexAreas, type AreaKind, type AreaOptions } from './calculus/areas.js';
export { divergence, gradient } from './calculus/gradient.js';
export { laplacian, laplacianMatrix } from './calculus/laplacian.js';
export type { EdgeWeights, LaplacianMatrix, LaplacianOptions } from './calculus/laplacian.js';
export { angleDefects, curvatureMesh } from './curvature/curvature-mesh.js';
export type { CurvatureOptions, CurvatureReport } from './curvature/curvature-mesh.js';
export { normalsMesh, vertexNormals } from './normals/normals-mesh.js';
export type { NormalsOptions, NormalsReport } from './normals/normals-mesh.js';
export type { NormalWeights } from './normals/sums.js';
