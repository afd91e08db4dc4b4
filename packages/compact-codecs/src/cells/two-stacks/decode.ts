import type { CellDecoder } from '../codec.js';
import { edgebreakerDecoder } from '../edgebreaker/decode.js';
import { runTwoStacks } from './machine.js';

/** It needs room for three vertices a triangle. */
export const decodeInTwoStacks: CellDecoder = (decoder, cellCount, vertexCount) =>
  decoder.bits(0, 1) === 1
    ? runTwoStacks(decoder, new Uint8Array(cellCount))
    : edgebreakerDecoder()(decoder, cellCount, vertexCount);
