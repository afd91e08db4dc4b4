// Finds the faces that earlier pieces left round what they settled.
import { NONE, hash32 } from '@meshpipe/core/internal';
import { firstCorner, secondCorner, thirdCorner } from './tetrahedra.js';

/** A set of triangles, in which a triangle and its reverse are two. Open addressing. */
class TriangleSet {
  private readonly triangles: Uint32Array;
  /** Where each triangle starts, or NONE. At most a quarter are filled. */
  private readonly slots: Int32Array;

  constructor(triangles: Uint32Array) {
    this.triangles = triangles;
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1 + (4 * triangles.length) / 3))).fill(
      NONE,
    );
    for (let at = 0; at < triangles.length; at += 3) {
      this.slots[this.slotOf(triangles[at], triangles[at + 1], triangles[at + 2])] = at;
    }
  }

  has(a: number, b: number, c: number): boolean {
    return this.slots[this.slotOf(a, b, c)] !== NONE;
  }

  private slotOf(a: number, b: number, c: number): number {
    const { triangles, slots } = this;
    const mask = slots.length - 1;
    for (
      let slot = hash32((Math.imul(a, b + c) + Math.imul(b, c) + a + b + c) | 0) & mask;
      ;
      slot = (slot + 1) & mask
    ) {
      const at = slots[slot];
      if (at === NONE) return slot;
      const u = triangles[at];
      const v = triangles[at + 1];
      const w = triangles[at + 2];
      if (
        u === a ? v === b && w === c : u === b ? v === c && w === a : u === c && v === a && w === b
      )
        return slot;
    }
  }
}

/**
 * 1 for each half-face of the rim.
 * @param rim Triangles, counter-clockwise seen from the settled side.
 */
export function findRim(corners: Int32Array, rim: Uint32Array): Uint8Array {
  const triangles = new TriangleSet(rim);
  const isRim = new Uint8Array(corners.length);
  for (let face = 0; face < corners.length; face++) {
    const a = corners[firstCorner(face)];
    const b = corners[secondCorner(face)];
    const c = corners[thirdCorner(face)];
    if (triangles.has(a, b, c)) isRim[face] = 1;
  }
  return isRim;
}
