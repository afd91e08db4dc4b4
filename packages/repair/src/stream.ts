export type { WeldReport } from './weld/weld-listing.js';
export { weld, type WeldStageOptions } from './weld/weld-stage.js';
export { fillHoles, type HoleStageOptions } from './holes/stage.js';
export { repairLabels, type RepairLabelsStageOptions } from './labels/repair-stage.js';
export { labels, markSingular, type MarkSingularOptions } from './labels/survey-stage.js';
export { repair, type RepairStageOptions } from './mend/repair-stage.js';
