import { NONE, nextCorners } from '@meshpipe/core/internal';
import { findTwins } from '@meshpipe/directed-edge/internal';
import type { Faces } from './faces.js';

/** How the corners of some faces meet. A corner also stands for the edge that it starts. */
export interface Corners {
  readonly vertices: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** NONE unless just two faces have the edge, and run along it in opposite directions. */
  readonly twins: Int32Array;
}

/** The inverse of a one-to-one map in which NONE stands for no image. */
export function invertLinks(links: Int32Array): Int32Array {
  const inverse = new Int32Array(links.length).fill(NONE);
  for (let i = 0; i < links.length; i++) if (links[i] !== NONE) inverse[links[i]] = i;
  return inverse;
}

/** @param faces No edge may end where it starts. */
export function linkCorners(faces: Faces): Corners {
  const vertices = new Int32Array(faces.indices);
  const next = new Int32Array(nextCorners(faces).buffer);
  const previous = invertLinks(next);
  return { vertices, next, previous, twins: findTwins(vertices, { next, previous }) };
}

/** For each corner, the least corner of its fan: the faces that edges join round its vertex. */
export function fanOfEachCorner({ next, previous, twins }: Corners): Int32Array {
  const fans = new Int32Array(next.length).fill(NONE);
  for (let least = 0; least < fans.length; least++) {
    if (fans[least] !== NONE) continue;
    for (let c = least; c !== NONE && fans[c] === NONE; c = twins[previous[c]]) fans[c] = least;
    for (let c = least; twins[c] !== NONE && fans[next[twins[c]]] === NONE;) {
      c = next[twins[c]];
      fans[c] = least;
    }
  }
  return fans;
}
