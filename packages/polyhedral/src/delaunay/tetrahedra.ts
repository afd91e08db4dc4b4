// Tetrahedra that come and go. Tetrahedron t owns the corners 4t to 4t + 3, in VTK's order, and a
// half-face has the number of the corner that it lies opposite.
import { NONE, withCapacity } from '@meshpipe/core/internal';

/** The vertex of the outer tetrahedra, which close a mesh over its hull. */
export const INFINITY = -1;
/** The first corner of a place that holds no tetrahedron. */
const VACANT = -2;

// The corners of a half-face, counter-clockwise seen from inside its tetrahedron:
// 1 3 2, 0 2 3, 3 1 0 and 2 0 1.
export const firstCorner = (face: number): number => face ^ 1;
export const secondCorner = (face: number): number => face ^ 3;
export const thirdCorner = (face: number): number => face ^ 2;

export class Tetrahedra {
  /** The vertex at each corner. */
  corners: Int32Array;
  /** The half-face on the other side of each, or NONE. */
  twins: Int32Array;
  /** One number a tetrahedron, for a search to use. */
  marks: Int32Array;
  /** The places that were ever used. */
  end: number;
  /** The vacant places are a list, linked through their first twins. */
  private firstVacant = NONE;

  /** @param count How many places of the arrays are filled. */
  constructor(corners: Int32Array, twins: Int32Array, count: number) {
    this.corners = corners;
    this.twins = twins;
    this.marks = new Int32Array(corners.length / 4);
    this.end = count;
  }

  /** Makes room for `count` calls of `occupy`. It may replace the arrays. */
  reserve(count: number): void {
    if (this.end + count <= this.marks.length) return;
    this.marks = withCapacity(this.marks, this.end + count);
    this.corners = withCapacity(this.corners, 4 * this.marks.length);
    this.twins = withCapacity(this.twins, 4 * this.marks.length);
  }

  occupy(): number {
    const place = this.firstVacant;
    if (place === NONE) return this.end++;
    this.firstVacant = this.twins[4 * place];
    return place;
  }

  /** Its neighbours are not told. */
  vacate(tetrahedron: number): void {
    this.corners[4 * tetrahedron] = VACANT;
    this.twins[4 * tetrahedron] = this.firstVacant;
    this.firstVacant = tetrahedron;
  }

  isVacant(place: number): boolean {
    return this.corners[4 * place] === VACANT;
  }

  /** Leaves its neighbours with a bare face. */
  remove(tetrahedron: number): void {
    const { twins } = this;
    for (let face = 4 * tetrahedron; face < 4 * tetrahedron + 4; face++) {
      if (twins[face] !== NONE) twins[twins[face]] = NONE;
    }
    this.vacate(tetrahedron);
  }

  /** Drops the outer tetrahedra, and fills each vacant place with the last tetrahedron. */
  compact(): { corners: Int32Array; twins: Int32Array } {
    const { corners, twins } = this;
    for (let place = this.end - 1; place >= 0; place--) {
      const at = 4 * place;
      if ((corners[at] | corners[at + 1] | corners[at + 2] | corners[at + 3]) >= 0) continue;
      if (!this.isVacant(place)) this.remove(place);
      if (place < --this.end) this.move(this.end, place);
    }
    this.firstVacant = NONE;
    return { corners: corners.subarray(0, 4 * this.end), twins: twins.subarray(0, 4 * this.end) };
  }

  private move(from: number, to: number): void {
    const { corners, twins } = this;
    for (let corner = 0; corner < 4; corner++) {
      const twin = twins[4 * from + corner];
      corners[4 * to + corner] = corners[4 * from + corner];
      twins[4 * to + corner] = twin;
      if (twin !== NONE) twins[twin] = 4 * to + corner;
    }
  }
}
