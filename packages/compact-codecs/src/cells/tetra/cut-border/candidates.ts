import { NONE } from '@meshpipe/core/internal';
import {
  APEX,
  EDGE,
  NEWEST_SIDE,
  OLDER,
  SIDE,
  SIDES_END,
  VISIT,
  faceOf,
  type CutBorder,
} from './border.js';

/** The search ends after so many sides. */
const REACH = 256;

/** The vertices that a gate may connect to, breadth first from its edges ab, bc and ca. */
export class Candidates {
  /** How many edges the search has come to. The first three are the gate's. */
  edgesTaken = 0;
  private readonly border: CutBorder;
  private readonly visits: Int32Array;
  private readonly queue = new Int32Array(2 * REACH + 3);
  private queueEnd = 0;
  private visit = 0;
  private side = 0;
  private stepsLeft = 0;

  constructor(border: CutBorder, vertexCount: number) {
    this.border = border;
    this.visits = new Int32Array(vertexCount);
  }

  restart(): void {
    const { faces, gate } = this.border;
    faces[gate + VISIT] = ++this.visit;
    for (let k = 0; k < 3; k++) {
      this.visits[faces[gate + k * SIDE + APEX]] = this.visit;
      this.queue[k] = faces[gate + k * SIDE + EDGE];
    }
    this.queueEnd = 3;
    this.edgesTaken = this.side = 0;
    this.stepsLeft = REACH;
  }

  /** The next vertex, or NONE. */
  next(): number {
    const { faces, edges } = this.border;
    const { queue, visits, visit } = this;
    while (this.stepsLeft-- > 0) {
      if (this.side === 0 && this.edgesTaken === this.queueEnd) break;
      const side = this.side || edges[queue[this.edgesTaken++] + NEWEST_SIDE];
      this.side = faces[side + OLDER];
      const face = faceOf(side);
      if (faces[face + VISIT] === visit) continue;
      faces[face + VISIT] = visit;
      queue[this.queueEnd++] = faces[face + ((side - face + SIDE) % SIDES_END) + EDGE];
      queue[this.queueEnd++] = faces[face + ((side - face + 2 * SIDE) % SIDES_END) + EDGE];
      const vertex = faces[side + APEX];
      if (visits[vertex] === visit) continue;
      visits[vertex] = visit;
      return vertex;
    }
    return NONE;
  }
}
