import type { CellBlock, Mesh } from '@meshpipe/core';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { isObtuse } from '../non-obtuse/obtuse.js';
import {
  emptyTally,
  statisticsOf,
  type TriangleStatistics,
} from '../statistics/triangle-statistics.js';
import { CORNERED, LARGE, SEGMENT, SKINNY, stateOf } from './draft.js';

/** The angles and the histogram leave out the triangles at sharp corners. */
export interface StageStatistics extends TriangleStatistics {
  readonly atSharpCorners: number;
  /** Triangles whose obtuse angle faces a segment. */
  readonly boundaryObtuse: number;
}

export function countObtuse(
  { positions: p }: Mesh,
  triangles: CellBlock,
  rounding: number,
): number {
  const { indices } = triangles;
  const marks = stateOf(triangles, 'marks');
  let count = 0;
  for (let h = 0 as Halfedge; h < marks.length; h++) {
    if ((marks[h] & SEGMENT) === 0) continue;
    const a = 3 * indices[h];
    const b = 3 * indices[next(h)];
    const c = 3 * indices[previous(h)];
    if (isObtuse(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1], rounding)) count++;
  }
  return count;
}

/** What one stage left, summed over its chunks. */
export class Census {
  readonly ofFlaw = new Float64Array(LARGE + 1);
  triangles = 0;
  obtuse = 0;
  addedSoFar = 0;
  tally = emptyTally();
  /** A corner of a triangle that was given up on. */
  example: string | undefined;

  get givenUp(): number {
    return this.ofFlaw[SKINNY] + this.ofFlaw[LARGE];
  }

  countFlaws({ positions }: Mesh, { indices }: CellBlock, flaws: Uint8Array): void {
    this.triangles += flaws.length;
    for (let face = 0; face < flaws.length; face++) {
      if (flaws[face] === 0) continue;
      this.ofFlaw[flaws[face]]++;
      const at = 3 * indices[3 * face];
      if (flaws[face] !== CORNERED) this.example ??= `(${positions[at]}, ${positions[at + 1]})`;
    }
  }

  statistics(): StageStatistics {
    return {
      ...statisticsOf(this.tally),
      triangles: this.triangles,
      atSharpCorners: this.ofFlaw[CORNERED],
      boundaryObtuse: this.obtuse,
    };
  }
}
