export { orient, type OrientStageOptions } from './orient/orient-stage.js';
