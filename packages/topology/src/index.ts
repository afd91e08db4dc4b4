export { componentsMesh } from './components/components-mesh.js';
export type { ComponentOptions, ComponentReport } from './components/options.js';
export { orientMesh } from './orient/orient-mesh.js';
export type { OrientReport } from './orient/winding.js';
export type { Fault, FaultKind } from './survey/findings.js';
export { markFaultsMesh } from './survey/marks.js';
export type { TopologyReport } from './survey/report.js';
export { topologyMesh, type TopologyOptions } from './survey/topology-mesh.js';
export {
  structuresMesh,
  type StructuresOptions,
  type StructuresReport,
} from './structures/structures-mesh.js';
export { brepMesh, type Brep } from './brep/brep-mesh.js';
export type { BrepOptions } from './brep/options.js';
export type * from './brep/report.js';
