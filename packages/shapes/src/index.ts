export {
  SHAPE_NAMES,
  generateMesh,
  type GenerateOptions,
  type ShapeName,
} from './generate-mesh.js';
