// For meshpipe's own packages. Unlike the other entries, this one may change in any release.
export { info, infoOfListing } from './info/streamed.js';
