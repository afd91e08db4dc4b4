// Which of several points with the same x and y stays.
import type { Positions, Vertices } from '@meshpipe/core/internal';

/** Negative, 0 or positive. NaN, which stands for a missing value, comes last. */
function compareValues(a: number, b: number): number {
  return a - b || Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** The lower point wins, and then the lesser attributes: their order in the input never counts. */
function outranks({ positions, vertexAttributes }: Vertices, a: number, b: number): boolean {
  let order = positions[3 * a + 2] - positions[3 * b + 2];
  for (let i = 0; i < vertexAttributes.length && order === 0; i++) {
    const { size, values } = vertexAttributes[i];
    for (let k = 0; k < size && order === 0; k++) {
      order = compareValues(values[size * a + k], values[size * b + k]);
    }
  }
  return order < 0;
}

/** At each first copy, the point that stays there. */
export function chooseSurvivors(points: Vertices, firstCopies: Uint32Array): Uint32Array {
  const survivors = firstCopies.slice();
  for (let point = 0; point < firstCopies.length; point++) {
    const first = firstCopies[point];
    if (first !== point && outranks(points, point, survivors[first])) survivors[first] = point;
  }
  return survivors;
}

/** Sets `isKept`, and counts the points that are higher than the one that stays. */
export function flagSurvivors(
  positions: Positions,
  firstCopies: Uint32Array,
  survivors: Uint32Array,
  isKept: Uint8Array,
): number {
  let higherCount = 0;
  for (let point = 0; point < isKept.length; point++) {
    const survivor = survivors[firstCopies[point]];
    if (survivor === point) isKept[point] = 1;
    else if (positions[3 * point + 2] !== positions[3 * survivor + 2]) higherCount++;
  }
  return higherCount;
}
