import { Growable } from '@meshpipe/core/internal';
import { previous, type Halfedge } from '@meshpipe/directed-edge';
import type { Triangulation } from './triangulation.js';

/** Flips `start` if it needs it, and then the edges that this puts in doubt. Counts the flips. */
export function flipFrom(
  mesh: Triangulation,
  start: Halfedge,
  doubtful: Growable<Int32Array>,
): number {
  let flips = 0;
  doubtful.push(start);
  while (doubtful.length > 0) {
    const h = doubtful.values[--doubtful.length] as Halfedge;
    if (!mesh.needsFlip(h)) continue;
    const twin = mesh.twin(h);
    mesh.flip(h);
    flips++;
    // A flip moves edges between slots, but each that it moves is one of these four.
    doubtful.push(h);
    doubtful.push(twin);
    doubtful.push(previous(h));
    doubtful.push(previous(twin));
  }
  return flips;
}

/**
 * Lawson's flips: makes the triangulation constrained Delaunay, and returns how many it took.
 * @param suspects Halfedges, if it is known that no other edge needs a flip.
 */
export function flipToDelaunay(mesh: Triangulation, suspects?: ArrayLike<number>): number {
  const doubtful = new Growable(new Int32Array(64));
  const count = suspects ? suspects.length : 3 * mesh.faceSlots;
  let flips = 0;
  for (let i = 0; i < count; i++) {
    const h = (suspects ? suspects[i] : i) as Halfedge;
    if (suspects || mesh.twin(h) > h) flips += flipFrom(mesh, h, doubtful);
  }
  return flips;
}
