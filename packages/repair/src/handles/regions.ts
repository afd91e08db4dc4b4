import { NONE } from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';

/** The faces that hang together by edges, with a spanning tree of each such region. */
export interface Regions {
  readonly count: number;
  readonly regionOf: Int32Array;
  /** The faces, each after its parent in the tree. */
  readonly order: Uint32Array;
  /** For each face, its corner on the edge to its parent; NONE at a root. */
  readonly exits: Int32Array;
}

/** @param isCut 1 for each corner whose edge does not join its faces. */
export function findRegions({ sides, twins }: Faces, isCut?: Uint8Array): Regions {
  const { starts, cellOf } = sides;
  const regionOf = new Int32Array(starts.length - 1).fill(NONE);
  const exits = regionOf.slice();
  const order = new Uint32Array(regionOf.length);
  let [count, reached] = [0, 0];
  for (let root = 0; root < order.length; root++) {
    if (regionOf[root] !== NONE) continue;
    regionOf[root] = count++;
    order[reached++] = root;
    for (let at = reached - 1; at < reached; at++) {
      for (let corner = starts[order[at]]; corner < starts[order[at] + 1]; corner++) {
        const twin = twins[corner];
        if (twin === NONE || regionOf[cellOf[twin]] !== NONE || isCut?.[corner]) continue;
        regionOf[cellOf[twin]] = regionOf[root];
        exits[cellOf[twin]] = twin;
        order[reached++] = cellOf[twin];
      }
    }
  }
  return { count, regionOf, order, exits };
}
