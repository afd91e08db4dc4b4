// For meshpipe's own tools. Unlike the main entry, this one may change in any release.
export * from './command.js';
export { parseChain } from './line/chain.js';
export * from './line/common-options.js';
export * from './line/wording.js';
export * from './run/side-file.js';
export { countOf, formatNumber } from './terminal/figures.js';
