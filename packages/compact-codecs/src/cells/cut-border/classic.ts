// The machines of Gumhold's thesis "Mesh Compression" (2000), chapters 5 and 6.
import type { Coder } from '../../entropy/coder.js';
import { OFFSET_CODES, codeOffset } from '../../entropy/indices.js';
import type { CutBorder } from './border.js';
import { BACKWARD, BORDER, CLOSE, FORWARD, NEW_VERTEX, SPLIT, type Dialect } from './machine.js';
import * as symbols from './symbols.js';

/** Which new edge is the next gate. After a connect there is only the first. */
const NEITHER = 0;
const FIRST = 1;
const SECOND = 2;
/** By operation: NEW_VERTEX, FORWARD and BACKWARD. */
const BEST_GATES = [SECOND, FIRST, FIRST];

export interface Variant {
  readonly code: () => symbols.SymbolCode;
  readonly gates?: readonly number[];
  /** Whether a border beside a known one is sent as a connect towards that. */
  readonly hasCheapBorders?: boolean;
  /** Whether the machine names a vertex that it meets again at a pinch. If not, the mesh is cut. */
  readonly takesPinches?: boolean;
}

/** In a loop of three, FORWARD means CLOSE. A true one, at a doubled edge, takes this. */
const FORWARD_IN_TRIANGLE = SPLIT + 2;

export class ClassicDialect implements Dialect {
  readonly reach = Infinity;
  private readonly codeSymbol: symbols.SymbolCode;
  private readonly gates: readonly number[];
  private readonly hasCheapBorders: boolean;

  constructor({ code, gates = BEST_GATES, hasCheapBorders = false }: Variant) {
    this.codeSymbol = code();
    this.gates = gates;
    this.hasCheapBorders = hasCheapBorders;
  }

  code(coder: Coder, border: CutBorder, operation: number): number {
    const { isTriangle, gate } = border;
    const isBorderAhead = this.hasCheapBorders && border.isBorder(border.after[gate]);
    const isBorderBehind = this.hasCheapBorders && border.isBorder(border.before[gate]);

    let symbol = operation;
    if (operation === CLOSE || (operation === BORDER && isBorderAhead)) symbol = FORWARD;
    else if (operation === BORDER && isBorderBehind) symbol = BACKWARD;
    else if (operation === FORWARD && isTriangle) symbol = FORWARD_IN_TRIANGLE;
    else if (operation >= SPLIT && !symbols.FIXED_LENGTHS[operation]) symbol = symbols.LONG_SPLIT;
    symbol = this.codeSymbol(coder, symbol, border);

    if (symbol === FORWARD) return isBorderAhead ? BORDER : isTriangle ? CLOSE : FORWARD;
    if (symbol === BACKWARD && isBorderBehind) return BORDER;
    if (symbol === FORWARD_IN_TRIANGLE && isTriangle) return FORWARD;
    if (symbol !== symbols.LONG_SPLIT) return symbol;
    // A doubled edge gives an offset of 1, and the code starts at 2.
    const offset = symbols.offsetOf(Math.max(operation, SPLIT));
    const coded = codeOffset(coder, OFFSET_CODES.mixed, offset + Math.sign(offset));
    return symbols.splitAt(coded - Math.sign(coded));
  }

  steer(border: CutBorder, operation: number): void {
    const { gate, before, after } = border;
    if (operation >= SPLIT) {
      // The smaller loop goes first, so that few wait. Behind the gate, it is that of A→X.
      if (symbols.offsetOf(operation) < 0) border.moveGate(gate - 1);
    } else if (operation <= BACKWARD) {
      const choice = this.gates[operation];
      if (choice === NEITHER) border.moveGate(after[gate]);
      else if (choice === FIRST && operation === NEW_VERTEX) border.moveGate(before[gate]);
    }
  }
}

function gateVariants(): Record<string, Variant> {
  const variants: Record<string, Variant> = {};
  for (let i = 0; i < 11; i++) {
    const gates = [i >> 2, (i >> 1) & 1, i & 1];
    variants[`cut-border-gate-${gates.join('')}`] = { code: symbols.fixedCode, gates };
  }
  return variants;
}

/** By the codec's name. The twelfth choice of gates, 211, is the best and the default. */
export const CLASSIC_VARIANTS: Record<string, Variant> = {
  'cut-border-fixed': { code: symbols.fixedCode },
  'cut-border-borders': { code: symbols.fixedCode, hasCheapBorders: true },
  'cut-border-adaptive': { code: symbols.adaptiveCode, hasCheapBorders: true },
  'cut-border-conditional': { code: symbols.conditionalCode, hasCheapBorders: true },
  'cut-border-pinches': {
    code: symbols.conditionalCode,
    hasCheapBorders: true,
    takesPinches: true,
  },
  ...gateVariants(),
};
