// The part of `/internal` that imports nothing of Node, for kernels that read or write a stream.
export * from './chunks/chunk.js';
export * from './chunks/in-memory.js';
export * from './chunks/size.js';
export * from './spool/sort-order.js';
export * from './wire/container.js';
export * from './wire/parser.js';
export * from './wire/portable-tools.js';
export * from './wire/printer.js';
export * from './wire/schema.js';
