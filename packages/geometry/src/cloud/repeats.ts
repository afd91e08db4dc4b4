// Which of several points at one place stays. In the plane, a place is x and y alone.
import { range, type Positions, type Vertices } from '@meshpipe/core/internal';

/** For each point, one vertex that stands for all at its place. For points that make no cell. */
export function mergeBySorting(coordinates: Float64Array, dimensions: number): Uint32Array {
  function compare(a: number, b: number): number {
    let order = 0;
    for (let axis = 0; axis < dimensions && order === 0; axis++) {
      order = coordinates[dimensions * a + axis] - coordinates[dimensions * b + axis];
    }
    return order;
  }
  const sorted = range(0, coordinates.length / dimensions).sort(compare);
  const vertexOf = new Uint32Array(sorted.length);
  sorted.forEach((point, i) => {
    const isRepeat = i > 0 && compare(sorted[i - 1], point) === 0;
    vertexOf[point] = isRepeat ? vertexOf[sorted[i - 1]] : point;
  });
  return vertexOf;
}

/** For each vertex, the least source of the points that it stands for. */
export function leastSources(vertexOf: Uint32Array, sources: Uint32Array): Uint32Array {
  const names = sources.slice();
  for (let point = 0; point < vertexOf.length; point++) {
    if (sources[point] < names[vertexOf[point]]) names[vertexOf[point]] = sources[point];
  }
  return names;
}

/** For each point, in the order before sorting, the first point at its place. */
export function firstCopiesOf(
  vertexOf: Uint32Array,
  sources: Uint32Array,
  names: Uint32Array,
): Uint32Array {
  const firstCopies = new Uint32Array(vertexOf.length);
  for (let point = 0; point < vertexOf.length; point++) {
    firstCopies[sources[point]] = names[vertexOf[point]];
  }
  return firstCopies;
}

/** In place. */
export function renameCorners(corners: Int32Array, names: Uint32Array): Int32Array {
  for (let corner = 0; corner < corners.length; corner++) corners[corner] = names[corners[corner]];
  return corners;
}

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
