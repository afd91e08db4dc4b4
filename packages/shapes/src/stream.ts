export { generate, type GenerateStageOptions } from './generate-stage.js';
