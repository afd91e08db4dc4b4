import { NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE } from '@meshpipe/directed-edge';

/** The collapse under consideration. One object serves a whole run. */
export class Step {
  edge = NO_HALFEDGE;
  kept = NONE;
  removed = NONE;
  /** Whether the kept vertex moves, by `offset`. */
  moves = false;
  readonly offset = new Float64Array(3);
  /** Ranks the step: squared distance times area. */
  cost = Infinity;
  /** The new vertex's mean squared distance to its planes. */
  squaredError = Infinity;
  /** How far the feature line through the removed vertex may then be from the original one. */
  drift = Infinity;
}
