import { Frame } from '../cells/frame.js';
import type { Simplices } from '../cells/simplices.js';

export type Cells = Pick<Simplices, 'xyz' | 'corners' | 'size'>;

/** A smaller weight is rounding at a facet that both cells have. */
const LEAST_WEIGHT = 1e-12;
/** Each of four facets cuts a part at most four times, and a part has 16 weights. */
const STACK_LENGTH = 17 * 16;

/** Measures how much of a cell lies inside another, by cutting it along the other's facets. */
export class Overlap {
  private readonly frame = new Frame();
  /** Parts of the cell. Each has, for each facet of the holder, the weight at its four corners. */
  private readonly parts = new Float64Array(STACK_LENGTH);
  private size = 0;

  /** Tells whether it has any volume. */
  setHolder(cells: Cells, cell: number): boolean {
    this.size = cells.size;
    return this.frame.load(cells, cell).measure > 0;
  }

  /** From 0 to 1. */
  shareOf({ xyz, corners, size }: Cells, cell: number): number {
    for (let facet = 0; facet < size; facet++) {
      let isReached = false;
      for (let k = 0; k < size; k++) {
        const weight = this.frame.weight(facet, xyz, corners[size * cell + k]);
        this.parts[4 * facet + k] = Math.abs(weight) < LEAST_WEIGHT ? 0 : weight;
        if (weight >= LEAST_WEIGHT) isReached = true;
      }
      if (!isReached) return 0;
    }
    return this.clip(0, 0);
  }

  /** The share of the part at `start` that is inside the facets from `facet` on. */
  private clip(start: number, facet: number): number {
    const { parts, size } = this;
    if (facet === size) return 1;
    const row = start + 4 * facet;
    let inner = -1;
    let outer = -1;
    for (let k = 0; k < size; k++) {
      if (parts[row + k] > 0) inner = k;
      if (parts[row + k] < 0) outer = k;
    }
    if (inner < 0) return 0;
    if (outer < 0) return this.clip(start, facet + 1);
    // The point where an edge crosses the facet divides the part as it divides the edge.
    const share = parts[row + inner] / (parts[row + inner] - parts[row + outer]);
    const near = this.clip(this.cut(start, facet, outer, inner, 1 - share), facet);
    const far = this.clip(this.cut(start, facet, inner, outer, share), facet);
    return share * near + (1 - share) * far;
  }

  /** Stacks a copy of a part, with one corner moved a share of the way to another: onto `facet`. */
  private cut(start: number, facet: number, moved: number, target: number, share: number): number {
    const { parts } = this;
    const copy = start + 16;
    for (let at = 0; at < 16; at++) parts[copy + at] = parts[start + at];
    for (let row = copy; row < copy + 16; row += 4) {
      parts[row + moved] += share * (parts[row + target] - parts[row + moved]);
    }
    parts[copy + 4 * facet + moved] = 0;
    return copy;
  }
}
