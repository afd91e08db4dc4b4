import { NONE } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';

/** The order in which an encoder has taken triangles, and the corner at which each starts. */
export class CodingOrder {
  /** The source's halfedge for each coded one. */
  readonly sources: Uint32Array;
  /** The inverse, or NONE in a triangle still to come. */
  readonly coded: Int32Array;
  private length = 0;
  private searched = 0;

  constructor(cornerCount: number) {
    this.sources = new Uint32Array(cornerCount);
    this.coded = new Int32Array(cornerCount).fill(NONE);
  }

  /** Makes the triangle of `h` the next, starting with `h`. Returns its first coded corner. */
  take(h: Halfedge): number {
    const { sources, coded, length } = this;
    coded[(sources[length] = h)] = length;
    coded[(sources[length + 1] = next(h))] = length + 1;
    coded[(sources[length + 2] = previous(h))] = length + 2;
    this.length += 3;
    return length;
  }

  /** The first halfedge not taken, or NONE. */
  nextComponent(): Halfedge {
    if (this.length === this.coded.length) return NONE as Halfedge;
    while (this.coded[this.searched] !== NONE) this.searched += 3;
    return this.searched as Halfedge;
  }
}
