import { gatherRows, type Positions } from '@meshpipe/core/internal';
import { firstEqualPoints, followLeaders } from '@meshpipe/repair/internal';

/** The triples that differ, in order of first appearance, and which of them each triple is. */
export function distinctPoints(points: Positions): { distinct: Positions; numbers: Uint32Array } {
  const { numbers, survivors } = followLeaders(firstEqualPoints(points));
  return { distinct: gatherRows(points, 3, survivors), numbers };
}
