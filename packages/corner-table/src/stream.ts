export { pack, type PackOptions, type PackReport } from './packed/pack.js';
export type { PackStructure } from './packed/schema.js';
export { slice, type SliceStageOptions } from './slice/stage.js';
