// For meshpipe's own packages. Unlike `/pemb`, this entry may change in any release.
export { pembBytes, wordsOf } from './arrays.js';
export { BitVector, BitWriter } from './bit-vector.js';
export { Parentheses, indexParentheses } from './parentheses.js';
export { Embedding } from './pemb.js';
export { rotationsOfHalfedges } from './rotations.js';
export { takeTour, type Tour } from './tour.js';
export { WordsInMemory } from './words.js';
