import { NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';

/** The collapse under consideration. One object serves a whole run. */
export class Step {
  edge = NO_HALFEDGE;
  kept = NONE;
  removed = NONE;
  /** Whether the kept vertex moves. */
  moves = false;
  /** Ranks the step: squared distance times area. */
  cost = Infinity;
  /** How far the kept vertex moves. Most steps are only ranked, and never get this or the next. */
  readonly offset = new Float64Array(3);
  /** How far the feature line through the removed vertex may then be from the original one. */
  drift = Infinity;

  set(kept: number, removed: number, moves: boolean, cost: number): void {
    this.kept = kept;
    this.removed = removed;
    this.moves = moves;
    this.cost = cost;
  }
}
