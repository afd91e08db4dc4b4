// What an embedding is made from. It follows from how faces meet, and never from angles.
import { MeshpipeError, NONE } from '@meshpipe/core/internal';
import { counterClockwise, type Halfedge, type HalfedgeMesh } from '@meshpipe/halfedge';
import type { Corners } from '@meshpipe/halfedge/internal';

/** Handles and ranks are signed 32-bit integers, and a block may be begun. */
const MOST_HALFEDGES = 2 ** 31 - 512;

/** A vertex is a cycle of `turns`, so each fan of a pinched one is a vertex of its own. */
export interface Rotations {
  readonly twins: Int32Array;
  /** The next halfedge from the same origin, counter-clockwise. */
  readonly turns: Int32Array;
  /** The halfedges from this one on are outside the borders. */
  readonly firstOuter: number;
}

function allocateRotations(count: number, firstOuter: number): Rotations {
  if (count > MOST_HALFEDGES) {
    const fault = `a PEMB holds ${MOST_HALFEDGES / 2} edges, and the mesh has ${count / 2}`;
    throw new MeshpipeError('input', `${fault}; crop or simplify it first`);
  }
  return { twins: new Int32Array(count), turns: new Int32Array(count), firstOuter };
}

/** @param mesh Has no unused slot, and its outer halfedges last. */
export function rotationsOfHalfedges(mesh: HalfedgeMesh, firstOuter: number): Rotations {
  const rotations = allocateRotations(mesh.halfedgeSlots, firstOuter);
  for (let h = 0 as Halfedge; h < mesh.halfedgeSlots; h++) {
    rotations.twins[h] = mesh.twin(h);
    rotations.turns[h] = counterClockwise(mesh, h);
  }
  return rotations;
}

/** A corner is the halfedge that it starts. */
export function rotationsOfCorners({ twins: inner, next, previous }: Corners): Rotations {
  const borderCount = inner.reduce((count, twin) => count + Number(twin === NONE), 0);
  const rotations = allocateRotations(inner.length + borderCount, inner.length);
  const { twins, turns, firstOuter } = rotations;
  for (let corner = 0, outer = firstOuter; corner < firstOuter; corner++) {
    twins[corner] = inner[corner] === NONE ? outer++ : inner[corner];
    twins[twins[corner]] = corner;
  }
  for (let corner = 0; corner < firstOuter; corner++) turns[corner] = twins[previous[corner]];
  // An outer halfedge ends a fan, and is followed by the fan's other end.
  for (let outer = firstOuter; outer < twins.length; outer++) {
    let corner = next[twins[outer]];
    while (inner[corner] !== NONE) corner = next[inner[corner]];
    turns[outer] = corner;
  }
  return rotations;
}
