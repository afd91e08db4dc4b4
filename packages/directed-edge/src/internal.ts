// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './twins.js';
export * from './seams.js';
