import { RangeEncoder } from '../../entropy/range-encoder.js';
import type { SurfaceEncoder } from '../surface/surface.js';
import { codeAdaptively, codeHandles, codeTightly, type LetterCode } from './codes.js';
import { spell } from './spell.js';

function bytesOf(code: LetterCode, letters: Uint8Array): number {
  const trial = new RangeEncoder();
  code(trial, letters);
  return trial.finish().length;
}

/** Takes the adaptive code, unless the guaranteed one is shorter. */
const codeEitherWay: LetterCode = (encoder, letters) => {
  const isAdaptive = bytesOf(codeAdaptively, letters) < bytesOf(codeTightly, letters);
  encoder.bits(isAdaptive ? 1 : 0, 1);
  (isAdaptive ? codeAdaptively : codeTightly)(encoder, letters);
};

/** For closed manifolds. */
export function edgebreakerEncoder(code = codeEitherWay): SurfaceEncoder {
  return (encoder, closed) => {
    const { letters, handles, sources } = spell(closed);
    code(encoder, letters);
    codeHandles(encoder, handles, sources.length);
    return sources;
  };
}
