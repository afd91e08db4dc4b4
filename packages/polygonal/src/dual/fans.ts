import {
  Growable,
  indicesWhere,
  nextCorners,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import {
  NO_LATH,
  faceOfEachCorner,
  facesOf,
  lathsOfCorners,
  linkCorners,
  selectFaces,
  type Faces,
  type Lath,
  type Laths,
} from '@meshpipe/halfedge/internal';

/** The faces that have a dual, as corner laths: lath `i` is corner `i`. */
export interface Primal {
  readonly faces: Faces;
  /** Each face's place among all the faces of the mesh. */
  readonly places: Uint32Array;
  readonly laths: Laths;
  readonly faceOfLath: Int32Array;
}

/** The loops of laths round the vertices. A pinched vertex has several. */
export interface Fans {
  /** Fan `i` is `laths[starts[i]]` up to `laths[starts[i + 1]]`, in the order of the winding. */
  readonly starts: Uint32Array;
  readonly laths: Uint32Array;
  /** 1 for each fan that runs from one border edge to another. */
  readonly isOpen: Uint8Array;
}

/** 1 for each face whose rings all have three corners or more, and no edge from a vertex to itself. */
function soundFaces(faces: Faces): Uint8Array {
  const { indices, offsets } = faces;
  const next = nextCorners(faces);
  const isSound = new Uint8Array(offsets.length - 1).fill(1);
  for (let face = 0; face < isSound.length; face++) {
    for (let c = offsets[face]; c < offsets[face + 1]; c++) {
      if (indices[c] === indices[next[c]] || next[next[c]] === c) isSound[face] = 0;
    }
  }
  return isSound;
}

export function primalOf(mesh: Mesh): Primal {
  const all = facesOf(mesh);
  const isSound = soundFaces(all);
  const places = indicesWhere(isSound);
  const faces = places.length < isSound.length ? selectFaces(all, places) : all;
  const laths = lathsOfCorners(linkCorners(faces), 'corner');
  return { faces, places, laths, faceOfLath: faceOfEachCorner(faces) };
}

function isBefore(positions: Positions, a: number, b: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const difference = positions[3 * a + axis] - positions[3 * b + axis];
    if (difference !== 0) return difference < 0;
  }
  return false;
}

/**
 * An open fan starts at its border, and a closed one at the edge to its least neighbour by x, y
 * and z. So neither the order of the faces nor the rest of the mesh decides.
 */
function startOfFan(laths: Laths, positions: Positions, first: Lath): Lath {
  let least = first;
  for (let lath = laths.cv(first); lath !== first; lath = laths.cv(lath)) {
    if (lath === NO_LATH) return laths.startOfFan(first);
    const neighbour = laths.vertex(laths.cf(lath));
    if (isBefore(positions, neighbour, laths.vertex(laths.cf(least)))) least = lath;
  }
  return least;
}

export function fansOf(laths: Laths, positions: Positions): Fans {
  const order = new Uint32Array(laths.length);
  const isMet = new Uint8Array(laths.length);
  const starts = new Growable(new Uint32Array(64));
  const isOpen = new Growable(new Uint8Array(64));
  let count = 0;
  for (let first = 0 as Lath; first < isMet.length; first++) {
    if (isMet[first]) continue;
    starts.push(count);
    let lath = startOfFan(laths, positions, first);
    for (; lath !== NO_LATH && !isMet[lath]; lath = laths.cv(lath)) {
      isMet[lath] = 1;
      order[count++] = lath;
    }
    isOpen.push(Number(lath === NO_LATH));
  }
  starts.push(count);
  return { starts: starts.view(), laths: order, isOpen: isOpen.view() };
}
