// The part of `/internal` that needs Node. It may change in any release.
export { resolveCompression } from './file/options.js';
export { openPackedPemb } from './pemb/packed/open.js';
export { decodeFrames } from './stages/decode.js';
export { compressChunks, type ReportingOptions } from './stages/encode.js';
