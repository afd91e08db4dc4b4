// Values are coded row by row, each from a few rows that are known by then: its stencil. Stencils
// come from the cells alone, so the decoder has them before it has any value.
import { MOST_NEIGHBOURS, ONE, TWO } from './shapes.js';

export const ROW = 0;
export const SHAPE = 1;
export const FIRST_NEIGHBOUR = 2;
export const STENCIL_WIDTH = FIRST_NEIGHBOUR + MOST_NEIGHBOURS;

/** One stencil for each row, in the order of coding. */
export class Stencils {
  /** Also the number of a row of zeros, from which the first row is guessed. */
  readonly rowCount: number;
  readonly table: Int32Array;
  length = 0;

  constructor(rowCount: number, table: Int32Array = new Int32Array(rowCount * STENCIL_WIDTH)) {
    this.rowCount = rowCount;
    this.table = table;
  }

  /** Some of the stencils, to code just their rows. */
  slice(first: number, end: number): Stencils {
    return new Stencils(
      this.rowCount,
      this.table.subarray(first * STENCIL_WIDTH, end * STENCIL_WIDTH),
    );
  }

  /** Where the neighbours of the next stencil go. */
  get slot(): number {
    return this.length * STENCIL_WIDTH + FIRST_NEIGHBOUR;
  }

  /** Ends a stencil whose neighbours are in place. */
  add(row: number, shape: number): void {
    const at = this.length++ * STENCIL_WIDTH;
    this.table[at + ROW] = row;
    this.table[at + SHAPE] = shape;
  }

  /** Ends a stencil of any `count` neighbours. With none, it gets the last two rows. */
  addAny(row: number, count: number): void {
    if (count > 0) return this.add(row, count - 1);
    const { table, length, slot } = this;
    table[slot] = length > 0 ? table[(length - 1) * STENCIL_WIDTH + ROW] : this.rowCount;
    table[slot + 1] = length > 1 ? table[(length - 2) * STENCIL_WIDTH + ROW] : this.rowCount;
    this.add(row, length > 1 ? TWO : ONE);
  }

  /** Gives the next stencil, which has `count` neighbours, one more, unless it is full or has it. */
  offer(count: number, neighbour: number): number {
    const { table, slot } = this;
    if (count === MOST_NEIGHBOURS) return count;
    for (let i = 0; i < count; i++) if (table[slot + i] === neighbour) return count;
    table[slot + count] = neighbour;
    return count + 1;
  }
}
