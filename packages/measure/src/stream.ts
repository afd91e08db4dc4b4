export { distance } from './distance/streamed.js';
export { info } from './info/streamed.js';
