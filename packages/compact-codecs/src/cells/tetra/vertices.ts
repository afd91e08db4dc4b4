import { damaged, type Coder } from '../../entropy/coder.js';
import { IntegerModel } from '../../entropy/integer-model.js';

/** The escape: a vertex by its number, where vertices are numbered by first use. */
export class VertexModel {
  /** How many have been used. This is the number of the next new one. */
  count = 0;
  private readonly limit: number;
  private readonly isNew = new Int32Array(4);
  private readonly jumps = new IntegerModel();
  private history = 0;
  private lastOld = 0;

  constructor(vertexCount: number) {
    this.limit = vertexCount;
  }

  fresh(): number {
    if (this.count === this.limit) throw damaged('the cells have too many vertices');
    return this.count++;
  }

  any(coder: Coder, vertex: number): number {
    const isNew = coder.bit(this.isNew, this.history, +(vertex === this.count));
    this.history = (2 * this.history + isNew) & 3;
    if (isNew === 1) return this.fresh();
    const old = this.lastOld + this.jumps.signed(coder, vertex - this.lastOld, 0, 4);
    if (old < 0 || old >= this.count) throw damaged('a corner has no vertex');
    return (this.lastOld = old | 0);
  }
}
