export { compress, type CompressStageOptions } from './stages/encode.js';
export { packPemb, type PackPembOptions, type PackPembReport } from './pemb/packed/pack.js';
