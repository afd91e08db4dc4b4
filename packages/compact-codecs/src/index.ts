export {
  compressMesh,
  type CompressMeshOptions,
  type CompressedMesh,
} from './file/compress-mesh.js';
export { decompressMesh } from './file/decompress-mesh.js';
export type { CompressOptions } from './file/options.js';
export type { CompressReport, CompressStats } from './file/report.js';
