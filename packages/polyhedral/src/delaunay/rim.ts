// Finds the faces that earlier pieces left round what they settled.
import { NONE, keepSpecimen } from '@meshpipe/core/internal';
import { firstCorner, secondCorner, thirdCorner } from './tetrahedra.js';

/** For Fibonacci hashing. */
const MIXER = 0x9e3779b1 | 0;

/** A set of triangles, in which a triangle and its reverse are two. Open addressing. */
class TriangleSet {
  private readonly triangles: Uint32Array;
  /** Where each triangle starts, or NONE. At most a quarter are filled. */
  private readonly slots: Int32Array;

  /** @param given Not empty. */
  constructor(given: Uint32Array) {
    const triangles = (this.triangles = new Uint32Array(given.length));
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2((4 * given.length) / 3))).fill(NONE);
    for (let at = 0; at < given.length; at += 3) {
      let least = given[at + 1] < given[at] ? 1 : 0;
      if (given[at + 2] < given[at + least]) least = 2;
      for (let i = 0; i < 3; i++) triangles[at + i] = given[at + ((least + i) % 3)];
      this.slots[this.slotOf(triangles[at], triangles[at + 1], triangles[at + 2])] = at;
    }
  }

  has(a: number, b: number, c: number): boolean {
    if (a < b && a < c) return this.slots[this.slotOf(a, b, c)] !== NONE;
    return this.slots[b < c ? this.slotOf(b, c, a) : this.slotOf(c, a, b)] !== NONE;
  }

  /** The slot that holds the triangle, or the empty one where it belongs. a is the least. */
  private slotOf(a: number, b: number, c: number): number {
    const { triangles, slots } = this;
    const mask = slots.length - 1;
    let slot = Math.imul(a ^ Math.imul(b ^ Math.imul(c, MIXER), MIXER), MIXER) >>> Math.clz32(mask);
    for (let at = slots[slot]; at !== NONE; at = slots[slot]) {
      if (triangles[at] === a && triangles[at + 1] === b && triangles[at + 2] === c) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}

/**
 * 1 for each half-face of the rim.
 * @param rim Some triangles, counter-clockwise seen from the settled side.
 */
export function findRim(corners: Int32Array, rim: Uint32Array): Uint8Array {
  const triangles = new TriangleSet(rim);
  keepSpecimen(() => new TriangleSet(Uint32Array.of(0, 1, 2)), TriangleSet);
  const isRim = new Uint8Array(corners.length);
  for (let face = 0; face < corners.length; face++) {
    const a = corners[firstCorner(face)];
    const b = corners[secondCorner(face)];
    const c = corners[thirdCorner(face)];
    if (triangles.has(a, b, c)) isRim[face] = 1;
  }
  return isRim;
}
