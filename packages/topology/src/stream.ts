export { orient, type OrientStageOptions } from './orient/orient-stage.js';
export { markFaults, topology, type MarkFaultsOptions } from './survey/stage.js';
export { structures } from './structures/stage.js';
export { brep, describeBrep, type BrepStageOptions } from './brep/stage.js';
export { components, splitComponents, type ComponentStageOptions } from './components/stage.js';
