import type { Quota } from './drive/refiner.js';

// Without `maxAdded`, angles may cost this many vertices: at the least, for each vertex of the
// input, and for each that a bound on area asks for. Sound inputs stay far below that.
const LEAST_ALLOWANCE = 1_000_000;
const ALLOWANCE_PER_INPUT_VERTEX = 32;
const CREDIT_PER_SIZE_VERTEX = 4;

/** The vertices that a run may still add, over all its passes and chunks. */
export class Allowance {
  added = 0;
  /** What `maxAdded` allows at the most. */
  readonly mostTriangles: number;
  private left: number;
  private readonly credit: number;

  constructor(maxAdded: number | undefined, inputVertices: number) {
    this.left = maxAdded ?? LEAST_ALLOWANCE + ALLOWANCE_PER_INPUT_VERTEX * inputVertices;
    this.mostTriangles = 2 * (inputVertices + (maxAdded ?? Infinity));
    this.credit = maxAdded === undefined ? CREDIT_PER_SIZE_VERTEX : 0;
  }

  get isSpent(): boolean {
    return this.left < 1;
  }

  /** The even share of chunk `index` of `count`. */
  quota(triangles: number, index = 0, count = 1): Quota {
    return { triangles, vertices: Math.ceil((this.left - index) / count), credit: this.credit };
  }

  spend({ added, spent }: { added: number; spent: number }): void {
    this.added += added;
    this.left -= spent;
  }
}
