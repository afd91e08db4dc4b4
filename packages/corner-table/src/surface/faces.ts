// The adjacency that every table is built from.
import { Growable, NONE, groupIndices } from '@meshpipe/core/internal';
import { findTwins } from '@meshpipe/directed-edge/internal';
import { nextOf, previousOf } from './table.js';

/** Faces of one size, in the mesh's order. */
export interface Faces {
  readonly sides: 3 | 4;
  readonly vertexCount: number;
  readonly indices: Uint32Array;
  /** The vertex at each corner, and NONE in a face that has a vertex twice. */
  readonly origins: Int32Array;
  /** The corner that runs each one's edge the other way, if these two alone are on it, or NONE. */
  readonly twins: Int32Array;
}

function hasRepeat(indices: Uint32Array, first: number, end: number): boolean {
  for (let a = first; a < end; a++) {
    for (let b = a + 1; b < end; b++) if (indices[a] === indices[b]) return true;
  }
  return false;
}

function withoutCollapsed(indices: Uint32Array, sides: number): Int32Array {
  const origins = new Int32Array(indices);
  for (let first = 0; first < indices.length; first += sides) {
    if (hasRepeat(indices, first, first + sides)) origins.fill(NONE, first, first + sides);
  }
  return origins;
}

export function connectFaces(indices: Uint32Array, sides: 3 | 4, vertexCount: number): Faces {
  const origins = withoutCollapsed(indices, sides);
  const ringsOfQuads = () => ({
    next: origins.map((_, corner) => nextOf(corner, 4)),
    previous: origins.map((_, corner) => previousOf(corner, 4)),
  });
  const twins = findTwins(origins, sides === 4 ? ringsOfQuads() : undefined, vertexCount);
  return { sides, vertexCount, indices, origins, twins };
}

export function countCollapsed({ origins, sides }: Faces): number {
  let count = 0;
  for (let first = 0; first < origins.length; first += sides) if (origins[first] === NONE) count++;
  return count;
}

/**
 * The ends of the edges that have several faces and are stored as borders: two for each.
 * @param isSkipped Flags the vertices whose ends are counted elsewhere.
 */
export function countCutEnds(faces: Faces, isSkipped?: Uint8Array): number {
  const { origins, twins, sides, vertexCount } = faces;
  const loose = new Growable(new Uint32Array(64));
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] === NONE && origins[corner] !== NONE) loose.push(corner);
  }
  const endsOf = (pick: (a: number, b: number) => number): Uint32Array =>
    loose.view().map((corner) => pick(origins[corner], origins[nextOf(corner, sides)]));
  const [lesser, greater] = [endsOf(Math.min), endsOf(Math.max)];
  // For each greater end: twice the lesser end that it was last met with, plus 1 once counted.
  const marks = new Int32Array(vertexCount).fill(NONE);
  let count = 0;
  for (const edge of groupIndices(lesser, vertexCount).members) {
    const from = lesser[edge];
    const to = greater[edge];
    if (marks[to] === 2 * from) count += isSkipped ? 2 - isSkipped[from] - isSkipped[to] : 2;
    marks[to] = marks[to] >> 1 === from ? 2 * from + 1 : 2 * from;
  }
  return count;
}

/** The corners at each vertex. */
export function countValences({ indices, vertexCount }: Faces): Uint32Array {
  const valences = new Uint32Array(vertexCount);
  for (let corner = 0; corner < indices.length; corner++) valences[indices[corner]]++;
  return valences;
}
