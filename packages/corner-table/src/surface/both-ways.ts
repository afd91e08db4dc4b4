import { NONE } from '@meshpipe/core/internal';
import { brokenTable } from './links.js';
import type { CornerTable } from './table.js';

/** Corners in a row. An open walk runs from one of its ends to the other. */
export interface Walk {
  readonly corners: number[];
  readonly isClosed: boolean;
}

type Step = (corner: number) => number;

/** Steps on from `start` until it is back, or else to both ends, where a step gives NONE. */
export function walkBothWays(table: CornerTable, start: number, on: Step, back: Step): Walk {
  const longest = table.faceCount * table.cornersPerFace;
  function follow(step: Step): Walk {
    const corners: number[] = [];
    let at = step(start);
    for (; at !== NONE && at !== start; at = step(at)) {
      if (corners.push(at) > longest) throw brokenTable(start);
    }
    return { corners, isClosed: at === start };
  }
  const { corners, isClosed } = follow(on);
  const before = isClosed ? [] : follow(back).corners.reverse();
  return { corners: before.concat(start, corners), isClosed };
}
