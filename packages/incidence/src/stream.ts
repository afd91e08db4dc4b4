export { boundary, type BoundaryStageOptions } from './boundary/stage.js';
export { entities, type EntitiesReport, type EntitiesStageOptions } from './entities/stage.js';
export { partition, type PartitionStageOptions } from './partition/stage.js';
export { subdivide, type SubdivideReport, type SubdivideStageOptions } from './subdivide/stage.js';
