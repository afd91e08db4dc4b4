// Entropy coding that knows nothing of meshes. Each model is written once for both directions:
// given an encoder it writes the value and returns it, and given a decoder it returns what it
// reads.
export { BitReader, BitWriter, type BitCoder } from './entropy/bit-stream.js';
export type { Coder } from './entropy/coder.js';
export { FlagModel, codeSparseFlags } from './entropy/flags.js';
export { AdaptiveModel, PackageModel, StaticModel } from './entropy/frequency-models.js';
export { AdaptiveHuffmanCode, HuffmanCode } from './entropy/huffman.js';
export { OFFSET_CODES, codeIndex, codeOffset, type Digits } from './entropy/indices.js';
export { TUTTE_BITS_PER_VERTEX, entropyOf } from './entropy/measures.js';
export { RangeDecoder } from './entropy/range-decoder.js';
export { RangeEncoder } from './entropy/range-encoder.js';
