export { weldMesh, type WeldOptions } from './weld/weld-mesh.js';
export { fillHolesMesh } from './holes/fill-mesh.js';
export type { HoleOptions, HoleReport } from './holes/options.js';
export type { LabelsReport } from './labels/census.js';
export type { LabelOptions, RepairLabelsOptions } from './labels/options.js';
export { labelsOfMesh, repairLabelsMesh } from './labels/repair-mesh.js';
export type { RepairLabelsReport } from './labels/report.js';
