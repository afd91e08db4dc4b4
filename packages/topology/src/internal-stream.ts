// Like internal.ts, for what needs Node.
export { orientChunks } from './orient/orient-stage.js';
export { surveyChunks, surveyTopology } from './survey/stage.js';
