import { damaged, type Coder } from '../../entropy/coder.js';
import { IntegerModel } from '../../entropy/integer-model.js';
import { bitLength } from '../../entropy/powers.js';
import type { CutBorder } from './border.js';

export const NEW_VERTEX = 0;
export const FORWARD = 1;
export const BACKWARD = 2;
export const CLOSE = 3;
export const BORDER = 4;
/** X is on another loop, or too far along this one. The edge that leaves it is named. */
export const UNION = 5;
/** X is known, and its triangles so far do not reach this one about it: the mesh is pinched. */
export const OLD_VERTEX = 6;
/** X is on the gate's loop. The operation is this plus its place, as `CutBorder.walk` takes it. */
export const SPLIT = 7;

/** The parts in which one cut-border machine differs from another. */
export interface Dialect {
  /** A split has fewer places than this. */
  readonly reach: number;
  code(coder: Coder, border: CutBorder, operation: number): number;
  /** May choose another gate after an operation. */
  steer?(border: CutBorder, operation: number): void;
}

/** Codes each operation and does it, in both directions. The decoder leaves out the values. */
export class Machine {
  private readonly coder: Coder;
  private readonly border: CutBorder;
  private readonly dialect: Dialect;
  private readonly isOld = new Int32Array(3);
  private readonly ages = new IntegerModel();

  constructor(coder: Coder, border: CutBorder, dialect: Dialect) {
    this.coder = coder;
    this.border = border;
    this.dialect = dialect;
  }

  /** A corner of the triangle that opens a component. A new vertex is the border's next. */
  firstVertex(corner: number, vertex = 0): number {
    const { coder, border } = this;
    const isOld = coder.bit(this.isOld, corner, vertex < border.vertexCount ? 1 : 0) === 1;
    return isOld ? this.oldVertex(vertex) : border.vertexCount++;
  }

  /** @param operand The vertex of an OLD_VERTEX, or the edge of a UNION. */
  step(wanted = 0, operand = 0): void {
    const { border, dialect } = this;
    const operation = dialect.code(this.coder, border, wanted);
    if (operation === NEW_VERTEX) border.add(border.vertexCount++);
    else if (operation === FORWARD) border.connectForward();
    else this.doRare(operation, operand);
    dialect.steer?.(border, operation);
  }

  private doRare(operation: number, operand: number): void {
    const { border } = this;
    switch (operation) {
      case BACKWARD:
        return border.connectBackward();
      case CLOSE:
        return border.close();
      case BORDER:
        return border.markBorder();
      case OLD_VERTEX:
        return border.add(this.oldVertex(operand));
      case UNION:
        return border.splice(this.farEdge(operand));
      default:
        return border.splice(border.walk(operation - SPLIT));
    }
  }

  private farEdge(edge: number): number {
    const coded = this.coder.bits(edge, bitLength(this.border.cornerCount));
    if (!this.border.holds(coded)) throw damaged('a split is not on the cut-border');
    return coded;
  }

  private oldVertex(vertex: number): number {
    const newest = this.border.vertexCount - 1;
    const coded = newest - this.ages.natural(this.coder, newest - vertex, 0, 4);
    if (coded < 0) throw damaged('a corner has no vertex');
    return coded;
  }
}
