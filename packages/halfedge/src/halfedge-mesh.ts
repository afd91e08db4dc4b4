import { NONE } from '@meshpipe/core/internal';
import type { Halfedge } from '@meshpipe/directed-edge';

export { NO_HALFEDGE, type Halfedge } from '@meshpipe/directed-edge';

/** The face of a halfedge that runs along the outside of a border. */
export const NO_FACE = NONE;

/**
 * The least that an algorithm needs to walk a surface, whatever stores it.
 *
 *               ●
 *   previous  ↙   ↖  next       A face lies to the left of its halfedges.
 *           ↙ face  ↖           Every halfedge has a twin. Along a border that
 *   origin ● ── h ──→ ● target  belongs to NO_FACE, and `next` leads round the
 *            ←─ twin ─          hole. So every rotation closes.
 *
 * Handles are integers below the three slot counts. A slot may be unused.
 */
export interface HalfedgeMesh {
  readonly vertexSlots: number;
  readonly halfedgeSlots: number;
  readonly faceSlots: number;
  twin(h: Halfedge): Halfedge;
  next(h: Halfedge): Halfedge;
  previous(h: Halfedge): Halfedge;
  origin(h: Halfedge): number;
  face(h: Halfedge): number;
  /** One that starts at the vertex, or NO_HALFEDGE if it has no edge. */
  halfedgeOfVertex(vertex: number): Halfedge;
  /** The one that starts at the face's first corner, or NO_HALFEDGE if the slot is unused. */
  halfedgeOfFace(face: number): Halfedge;
}

export function target(mesh: HalfedgeMesh, h: Halfedge): number {
  return mesh.origin(mesh.next(h));
}

/** Whether `h` runs along the outside of a border. Its twin does not. */
export function isBorder(mesh: HalfedgeMesh, h: Halfedge): boolean {
  return mesh.face(h) === NO_FACE;
}

/** The next halfedge from the same origin, clockwise. */
export function clockwise(mesh: HalfedgeMesh, h: Halfedge): Halfedge {
  return mesh.next(mesh.twin(h));
}

/** The next halfedge from the same origin, counter-clockwise. */
export function counterClockwise(mesh: HalfedgeMesh, h: Halfedge): Halfedge {
  return mesh.twin(mesh.previous(h));
}

/** How many edges a rotation round the origin of `first` meets. */
export function degree(mesh: HalfedgeMesh, first: Halfedge): number {
  let count = 1;
  for (let h = clockwise(mesh, first); h !== first; h = clockwise(mesh, h)) count++;
  return count;
}

/** @param positions x, y, z of each vertex. */
export function edgeLength(mesh: HalfedgeMesh, positions: ArrayLike<number>, h: Halfedge): number {
  const from = 3 * mesh.origin(h);
  const to = 3 * target(mesh, h);
  const x = positions[to] - positions[from];
  const y = positions[to + 1] - positions[from + 1];
  const z = positions[to + 2] - positions[from + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
