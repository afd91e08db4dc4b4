// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './piece/decode.js';
export * from './piece/encode.js';
export * from './piece/grid.js';
