// The tetrahedral Cut-Border Machine, for both directions. An operation is coded as a run of
// questions: is the fourth vertex this candidate? Between those at the gate's edges and the further
// ones, it asks whether the vertex is new, and whether there is none.
import { NONE } from '@meshpipe/core/internal';
import type { Coder } from '../../../entropy/coder.js';
import { VertexModel } from '../vertices.js';
import { CutBorder, HALFFACE } from './border.js';
import { Candidates } from './candidates.js';
import { BLOCKED_CONTEXTS, CONTEXTS, contextOf } from './contexts.js';

// Operations. One that is not negative connects to the candidate of that index.
export const NEW_VERTEX = -1;
export const BORDER = -2;
export const ESCAPE = -3;

/** A connect below this index, whose tetrahedron would take a border face, means a border. */
const CHEAP_BORDERS = 3;

export class Machine {
  readonly border: CutBorder;
  readonly vertices: VertexModel;
  readonly flips: Uint8Array;
  private readonly candidates: Candidates;
  private readonly isCandidate = new Int32Array(CONTEXTS);
  private readonly isNew = new Int32Array(2);
  private readonly isBorder = new Int32Array(2);
  private readonly flipOdds = new Int32Array(2);

  constructor(cellCount: number, vertexCount: number) {
    this.border = new CutBorder(cellCount, vertexCount);
    this.vertices = new VertexModel(vertexCount);
    this.flips = new Uint8Array(cellCount);
    this.candidates = new Candidates(this.border, vertexCount);
  }

  /** The first tetrahedron of a component. */
  start(coder: Coder, a: number, b: number, c: number, x: number): void {
    const { border, vertices } = this;
    border.start(vertices.any(coder, a), vertices.any(coder, b), vertices.any(coder, c));
    border.add(vertices.any(coder, x));
  }

  /**
   * Codes what is beyond the gate, and returns the operation.
   * @param x The fourth vertex, or NONE if the gate is on the border.
   * @param flip 1 if the tetrahedron turns the other way than its component's first.
   */
  step(coder: Coder, x: number, flip: number): number {
    const { border, candidates, vertices } = this;
    candidates.restart();
    let mayBeNew = true;
    let wasBlocked = 0;
    for (let index = 0; ; index++) {
      const candidate = candidates.next();
      if (mayBeNew && (candidate === NONE || candidates.edgesTaken > 3)) {
        mayBeNew = false;
        if (coder.bit(this.isNew, wasBlocked, +(x === vertices.count)) === 1) {
          return this.add(coder, vertices.fresh(), flip, NEW_VERTEX);
        }
        if (coder.bit(this.isBorder, wasBlocked, +(x === NONE)) === 1) {
          border.markBorder();
          return BORDER;
        }
      }
      if (candidate === NONE) return this.add(coder, vertices.any(coder, x), flip, ESCAPE);
      const context = contextOf(border, candidate, index);
      const meansBorder = context < BLOCKED_CONTEXTS && index < CHEAP_BORDERS;
      if (coder.bit(this.isCandidate, context, +(x === (meansBorder ? NONE : candidate))) === 0) {
        wasBlocked |= +meansBorder;
        continue;
      }
      if (!meansBorder) return this.add(coder, candidate, flip, index);
      border.markBorder();
      return index;
    }
  }

  private add(coder: Coder, x: number, flip: number, operation: number): number {
    const { border, flips } = this;
    const inner = border.faces[border.gate + HALFFACE] >> 2;
    flips[border.cellCount] = coder.bit(this.flipOdds, flips[inner], flip);
    border.add(x);
    return operation;
  }
}
