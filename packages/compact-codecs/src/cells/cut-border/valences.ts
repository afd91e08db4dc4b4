import { codeSymbol, type Coder } from '../../entropy/coder.js';
import { IntegerModel } from '../../entropy/integer-model.js';
import { CROWDINGS, type CutBorder } from './border.js';
import {
  BACKWARD,
  BORDER,
  CLOSE,
  FORWARD,
  NEW_VERTEX,
  OLD_VERTEX,
  SPLIT,
  UNION,
  type Dialect,
} from './machine.js';

const RARE_BITS = 3;
/** The tree of a rare operation. The two that name their operand share a branch. */
const LEAVES = [NEW_VERTEX, FORWARD, BACKWARD, CLOSE, BORDER, SPLIT, UNION, OLD_VERTEX];
/** Of the gate's loop: three edges, four, or more. */
const LOOP_SIZES = 3;
const CONTEXTS = CROWDINGS * CROWDINGS * LOOP_SIZES;

function loopSize({ gate, after, before }: CutBorder): number {
  const third = after[after[gate]];
  if (third === before[gate]) return 0;
  return after[third] === before[gate] ? 1 : 2;
}

/** Codes each operation by how many triangles the ends of the gate have. This is the default. */
export class ValenceDialect implements Dialect {
  readonly reach = 64;
  private readonly common = new Int32Array(2 * CONTEXTS);
  private readonly rare = new Int32Array((4 * LOOP_SIZES) << RARE_BITS);
  private readonly places = new IntegerModel();

  code(coder: Coder, border: CutBorder, operation: number): number {
    const head = border.crowdingAtHead;
    const tail = border.crowdingAtTail;
    const size = loopSize(border);
    const context = 2 * ((head * CROWDINGS + tail) * LOOP_SIZES + size);
    if (coder.bit(this.common, context, operation === NEW_VERTEX ? 1 : 0) === 1) return NEW_VERTEX;
    if (coder.bit(this.common, context + 1, operation === FORWARD ? 1 : 0) === 1) return FORWARD;
    const borders = (head === CROWDINGS - 1 ? 2 : 0) + (tail === CROWDINGS - 1 ? 1 : 0);
    return this.codeRare(coder, 4 * size + borders, operation);
  }

  private codeRare(coder: Coder, context: number, operation: number): number {
    const kind = Math.min(operation, SPLIT);
    const coded = LEAVES[codeSymbol(coder, this.rare, context, LEAVES.indexOf(kind), RARE_BITS)];
    return coded < SPLIT ? coded : SPLIT + this.places.natural(coder, operation - kind, 0, 3);
  }
}
