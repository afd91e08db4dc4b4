// A fan is a set of corners at one vertex whose faces are joined across edges at that vertex.
// A corner goes by the side that starts at it.
import { unite } from '@meshpipe/core/internal';
import type { Sides } from '@meshpipe/topology/internal';

/** Joins the faces of two sides of one edge, at both its ends. */
export function joinSides({ origins, next }: Sides, fans: Uint32Array, a: number, b: number): void {
  const isAlike = origins[a] === origins[b];
  unite(fans, a, isAlike ? b : next[b]);
  unite(fans, next[a], isAlike ? next[b] : b);
}

/** How many fans each vertex has. */
export function countFans({ origins }: Sides, fans: Uint32Array, vertexCount: number): Uint32Array {
  const counts = new Uint32Array(vertexCount);
  for (let corner = 0; corner < fans.length; corner++) {
    if (fans[corner] === corner) counts[origins[corner]]++;
  }
  return counts;
}
