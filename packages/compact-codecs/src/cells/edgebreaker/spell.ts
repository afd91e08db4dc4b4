import { NONE } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { CodingOrder } from '../surface/coding-order.js';
import type { Surface } from '../surface/surface.js';
import { C, E, L, R, S, type Clers } from './clers.js';

export interface Spelling extends Clers {
  /** The surface's corner for each coded one. */
  readonly sources: Uint32Array;
}

/** Spells a closed manifold. At an S it goes first to the side that is named. */
export function spell(closed: Surface, side: 'left' | 'right' = 'right'): Spelling {
  const { indices, twins } = closed;
  const order = new CodingOrder(indices.length);
  const { sources, coded } = order;
  const letters = new Uint8Array(indices.length / 3);
  const handles = new Map<number, number>();
  const isKnown = new Uint8Array(closed.vertexCount);
  const waiting: number[] = [];

  function resume(): number {
    for (let edge = waiting.pop(); edge !== undefined; edge = waiting.pop()) {
      const beyond = twins[sources[edge]];
      if (coded[beyond] === NONE) return beyond;
      handles.set(edge, coded[beyond]);
    }
    return NONE;
  }

  /** Takes the triangle of `h`, and returns the halfedge by which to enter the next. */
  function enter(h: Halfedge): number {
    const corner = order.take(h);
    const x = indices[previous(h)];
    const left = twins[next(h)];
    const right = twins[previous(h)];
    let letter = C;
    if (isKnown[x] === 0) isKnown[x] = 1;
    else if (coded[right] === NONE) letter = coded[left] === NONE ? S : L;
    else letter = coded[left] === NONE ? R : E;
    letters[corner / 3] = letter;
    if (letter === S) waiting.push(side === 'right' ? corner + 1 : corner + 2);
    if (letter === E) return resume();
    return letter === R || (letter === S && side === 'left') ? left : right;
  }

  for (let first = order.nextComponent(); first !== NONE; first = order.nextComponent()) {
    letters[order.take(first) / 3] = S;
    isKnown[indices[first]] = isKnown[indices[first + 1]] = isKnown[indices[first + 2]] = 1;
    for (let h = twins[first]; h !== NONE;) h = enter(h as Halfedge);
  }
  return { letters, handles, sources };
}
