import { codeSymbol, damaged, type Coder } from '../../entropy/coder.js';
import { IntegerModel } from '../../entropy/integer-model.js';
import { bitLength } from '../../entropy/powers.js';
import { CROWDINGS, type CutBorder } from './border.js';

export const NEW_VERTEX = 0;
export const FORWARD = 1;
export const BACKWARD = 2;
export const CLOSE = 3;
export const BORDER = 4;
/** X is a few steps along the gate's loop. */
export const NEAR_SPLICE = 5;
export const FAR_SPLICE = 6;
/** X is known, and its triangles so far do not reach this one about it: the mesh is pinched there. */
export const OLD_VERTEX = 7;

/** A near splice is at most half this many steps ahead or behind. */
export const NEAR_PLACES = 64;

const RARE_BITS = 3;
/** Of the gate's loop: three edges, four, or more. */
const LOOP_SIZES = 3;
const CONTEXTS = CROWDINGS * CROWDINGS * LOOP_SIZES;

function loopSize({ gate, after, before }: CutBorder): number {
  const third = after[after[gate]];
  if (third === before[gate]) return 0;
  return after[third] === before[gate] ? 1 : 2;
}

/** Codes each operation by how many triangles the ends of the gate have: the valence contexts. */
export class OperationModel {
  private readonly common = new Int32Array(2 * CONTEXTS);
  private readonly rare = new Int32Array((4 * LOOP_SIZES) << RARE_BITS);
  private readonly isOld = new Int32Array(3);
  private readonly places = new IntegerModel();
  private readonly ages = new IntegerModel();

  operation(coder: Coder, border: CutBorder, operation: number): number {
    const head = border.crowdingAtHead;
    const tail = border.crowdingAtTail;
    const size = loopSize(border);
    const context = 2 * ((head * CROWDINGS + tail) * LOOP_SIZES + size);
    if (coder.bit(this.common, context, operation === NEW_VERTEX ? 1 : 0) === 1) return NEW_VERTEX;
    if (coder.bit(this.common, context + 1, operation === FORWARD ? 1 : 0) === 1) return FORWARD;
    const borders = (head === CROWDINGS - 1 ? 2 : 0) + (tail === CROWDINGS - 1 ? 1 : 0);
    return codeSymbol(coder, this.rare, 4 * size + borders, operation, RARE_BITS);
  }

  /** Even places are steps ahead of the gate, and odd ones steps behind. */
  place(coder: Coder, place: number): number {
    const coded = this.places.natural(coder, place, 0, 3);
    if (coded >= NEAR_PLACES) throw damaged('a split is too far');
    return coded;
  }

  farEdge(coder: Coder, border: CutBorder, edge: number): number {
    const coded = coder.bits(edge, bitLength(border.cornerCount));
    if (!border.holds(coded)) throw damaged('a split is not on the cut-border');
    return coded;
  }

  oldVertex(coder: Coder, border: CutBorder, vertex: number): number {
    const newest = border.vertexCount - 1;
    const coded = newest - this.ages.natural(coder, newest - vertex, 0, 4);
    if (coded < 0) throw damaged('a corner has no vertex');
    return coded;
  }

  /** A corner of the triangle that opens a component. A new vertex is the border's next. */
  firstVertex(coder: Coder, border: CutBorder, corner: number, vertex: number): number {
    const isOld = coder.bit(this.isOld, corner, vertex < border.vertexCount ? 1 : 0) === 1;
    return isOld ? this.oldVertex(coder, border, vertex) : border.vertexCount++;
  }
}
