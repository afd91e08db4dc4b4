import { damaged } from '../../../entropy/coder.js';
import { bitLength } from '../../../entropy/powers.js';
import type { CellDecoder } from '../../codec.js';
import { turnOver } from '../halffaces.js';
import { Complex, faceOf } from './complex.js';
import { codeFolds, codeForest, codeVertices } from './strings.js';

export const decodeGrowFold: CellDecoder = (decoder, cellCount, vertexCount) => {
  const complex = new Complex(cellCount);
  const flips = new Uint8Array(cellCount);
  const folds = new Uint8Array(4 * cellCount);
  codeForest(decoder, complex, flips);
  const unfolded = codeFolds(decoder, complex.isJoined, folds);

  const width = bitLength(unfolded.length);
  for (let glues = decoder.bits(0, width); glues > 0; glues--) {
    const face = unfolded[decoder.bits(0, width)];
    const other = unfolded[decoder.bits(0, width)];
    if (complex.isJoined[face] !== 0 || complex.isJoined[other] !== 0) {
      throw damaged('a glued face is not open');
    }
    complex.join(3 * face, 3 * other + decoder.uniform(0, 3));
  }

  const isNamed = (side: number): boolean => folds[faceOf(side)] === 1 + (side % 3);
  complex.foldAll((side, mate) => isNamed(side) && isNamed(mate));
  const indices = new Uint32Array(4 * cellCount);
  return turnOver(codeVertices(decoder, complex, indices, vertexCount), flips);
};
