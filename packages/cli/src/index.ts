export { defineCommand, type App, type Command, type Option, type Program } from './command.js';
export { main } from './main.js';
export type { MeshFlow } from './run/flow.js';
export * as values from './values.js';
