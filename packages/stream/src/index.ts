export type { Chunk } from './chunks/chunk.js';
export { gatherMesh } from './drivers/whole.js';
export { createEngine, type Engine, type EngineOptions } from './engine.js';
export type { Progress, StageOptions } from './job.js';
export { streamMesh } from './memory-streams.js';
