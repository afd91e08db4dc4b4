// For meshpipe's own packages. Unlike the main entry, this one may change in any release.
export * from './radial-order.js';
export { MOST_TRIANGLES, MOST_VERTICES } from './simplices.js';
