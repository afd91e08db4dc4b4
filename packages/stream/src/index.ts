export type { Chunk } from './chunks/chunk.js';
export { createEngine, type Engine, type EngineOptions } from './engine.js';
export type { Progress, StageOptions } from './job.js';
export { gatherMesh, streamMesh } from './memory-streams.js';
