export { compress, type CompressStageOptions } from './stages/encode.js';
