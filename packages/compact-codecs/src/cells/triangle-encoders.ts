import type { CellEncoder } from './codec.js';
import { CLASSIC_VARIANTS, ClassicDialect } from './cut-border/classic.js';
import { cutBorderEncoder } from './cut-border/encode.js';
import { ValenceDialect } from './cut-border/valences.js';
import { BOUNDED_CODES } from './edgebreaker/codes.js';
import { edgebreakerEncoder } from './edgebreaker/encode.js';
import { cutting } from './surface/cut.js';
import { filling } from './surface/fill.js';
import { orienting } from './surface/orient.js';
import type { SurfaceEncoder } from './surface/surface.js';
import { encodeInTwoStacks } from './two-stacks/encode.js';

export function triangleEncoders(): Record<string, CellEncoder> {
  const closing = (encode: SurfaceEncoder): CellEncoder => orienting(cutting(filling(encode)));
  const encoders: Record<string, CellEncoder> = {
    'cut-border': orienting(cutBorderEncoder(() => new ValenceDialect())),
    'cut-border-bounded': closing(encodeInTwoStacks),
    edgebreaker: closing(edgebreakerEncoder()),
  };
  for (const [name, code] of Object.entries(BOUNDED_CODES)) {
    encoders[name] = closing(edgebreakerEncoder(code));
  }
  for (const [name, variant] of Object.entries(CLASSIC_VARIANTS)) {
    const encode = cutBorderEncoder(() => new ClassicDialect(variant));
    encoders[name] = orienting(variant.takesPinches ? encode : cutting(encode));
  }
  return encoders;
}
