import type { CellDecoder } from './codec.js';
import { CLASSIC_VARIANTS, ClassicDialect } from './cut-border/classic.js';
import { cutBorderDecoder } from './cut-border/decode.js';
import { ValenceDialect } from './cut-border/valences.js';
import { BOUNDED_CODES } from './edgebreaker/codes.js';
import { edgebreakerDecoder } from './edgebreaker/decode.js';
import { flipping, opening, welding } from './surface/decode.js';
import { decodeInTwoStacks } from './two-stacks/decode.js';

export function triangleDecoders(): Record<string, CellDecoder> {
  const reopening = (decode: CellDecoder): CellDecoder => flipping(welding(opening(decode)));
  const decoders: Record<string, CellDecoder> = {
    'cut-border': flipping(cutBorderDecoder(() => new ValenceDialect())),
    'cut-border-bounded': reopening(decodeInTwoStacks),
    edgebreaker: reopening(edgebreakerDecoder()),
  };
  for (const [name, code] of Object.entries(BOUNDED_CODES)) {
    decoders[name] = reopening(edgebreakerDecoder(code));
  }
  for (const [name, variant] of Object.entries(CLASSIC_VARIANTS)) {
    const decode = cutBorderDecoder(() => new ClassicDialect(variant));
    decoders[name] = flipping(variant.takesPinches ? decode : welding(decode));
  }
  return decoders;
}
