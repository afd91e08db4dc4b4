// Tetrahedra that start apart and are joined face to face. Side 3f + k runs from corner k of
// halfface f to its next corner.
import { findRoot, unite } from '@meshpipe/core/internal';
import { next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { cornerOf } from '../halffaces.js';

/** For each side of a lone tetrahedron, the other on its edge. */
const MATES = Uint8Array.of(11, 5, 7, 10, 8, 1, 9, 2, 4, 6, 3, 0);

export const faceOf = (side: number): number => (side / 3) | 0;
export const originOf = (side: number): number => cornerOf(faceOf(side), side % 3);

export class Complex {
  /** For each side of an open face, the open side at the far end of the fan about its edge. */
  readonly mates: Int32Array;
  readonly isJoined: Uint8Array;
  /** Union-find, over corners. */
  private readonly parents: Uint32Array;
  /** The sides whose mates have changed. */
  private readonly changed: number[] = [];

  constructor(cellCount: number) {
    this.mates = new Int32Array(12 * cellCount).map((_, h) => h - (h % 12) + MATES[h % 12]);
    this.parents = new Uint32Array(4 * cellCount).map((_, corner) => corner);
    this.isJoined = new Uint8Array(4 * cellCount);
  }

  /** Joins two open faces so that these two sides run against each other. */
  join(side: number, other: number): void {
    const { mates } = this;
    this.isJoined[faceOf(side)] = this.isJoined[faceOf(other)] = 1;
    for (let k = 0, g = side as Halfedge, h = other as Halfedge; k < 3; k++) {
      const left = mates[g];
      const right = mates[h];
      mates[left] = right;
      mates[right] = left;
      this.changed.push(left);
      unite(this.parents, originOf(g), originOf(next(h)));
      g = next(g);
      h = previous(h);
    }
  }

  /** Folds while it can. A fold joins the faces of a side and its mate, if `folds` says so. */
  foldAll(folds: (side: number, mate: number) => boolean): void {
    for (let side; (side = this.changed.pop()) !== undefined;) {
      const mate = this.mates[side];
      if (this.isJoined[faceOf(side)] === 0 && folds(side, mate)) this.join(side, mate);
    }
  }

  /** The first of the corners that have become one vertex with this one. */
  firstCorner(corner: number): number {
    return findRoot(this.parents, corner);
  }
}
