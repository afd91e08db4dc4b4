export { generateMesh, type GenerateOptions, type ShapeName } from './generate-mesh.js';
