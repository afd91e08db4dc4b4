import { NONE, withCapacity } from '@meshpipe/core/internal';
import type { TetraTable } from './table.js';
import { NO_WEDGE, startCorner, wedgeBetween } from './wedge.js';

/**
 * Visits the corners at one vertex, nearest first, without knowing the vertex. The marks are its
 * own and not the table's, so that reading never writes and threads can share a table's arrays.
 */
export class StarWalk {
  /** The corners that are reached, of which `visited` are handed out and `spread` looked around. */
  private queue = new Uint32Array(64);
  private reached = 0;
  private spread = 0;
  visited = 0;
  /** A bit for each tetrahedron. */
  private readonly marks: Int32Array;

  constructor(private readonly table: Pick<TetraTable, 'tetraCount' | 'oppositeWedge'>) {
    this.marks = new Int32Array((table.tetraCount + 31) >> 5);
  }

  /** Ends the last walk, and returns `corner` as the first of a new one. */
  start(corner: number): number {
    for (let i = 0; i < this.reached; i++) this.marks[this.queue[i] >> 7] = 0;
    this.reached = this.spread = this.visited = 0;
    this.reach(corner);
    return this.next();
  }

  /** A further corner, or NONE. */
  next(): number {
    while (this.visited === this.reached) {
      if (this.spread === this.reached) return NONE;
      const corner = this.queue[this.spread++];
      for (let flip = 1; flip < 4; flip++) {
        const beyond = this.table.oppositeWedge(wedgeBetween(corner, corner ^ flip));
        if (beyond !== NO_WEDGE) this.reach(startCorner(beyond));
      }
    }
    return this.queue[this.visited++];
  }

  private reach(corner: number): void {
    const bit = 1 << ((corner >> 2) & 31);
    if (this.marks[corner >> 7] & bit) return;
    this.marks[corner >> 7] |= bit;
    if (this.reached === this.queue.length) this.queue = withCapacity(this.queue, this.reached + 1);
    this.queue[this.reached++] = corner;
  }
}
