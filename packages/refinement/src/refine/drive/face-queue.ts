import { Growable, NONE } from '@meshpipe/core/internal';
import type { Triangulation } from '../../triangulation/triangulation.js';

/** Faces, last in and first out. One that has changed since it was pushed is skipped. */
export class FaceStack {
  private readonly mesh: Triangulation;
  /** Pairs of a face and its stamp. */
  private readonly entries = new Growable(new Int32Array(32));

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  push(face: number): void {
    const { entries } = this;
    if (entries.length === entries.values.length) entries.reserve(2);
    entries.values[entries.length] = face;
    entries.values[entries.length + 1] = this.mesh.stamps[face];
    entries.length += 2;
  }

  /** NONE when it is empty. */
  pop(): number {
    const { entries } = this;
    const { stamps } = this.mesh;
    while (entries.length > 0) {
      entries.length -= 2;
      const face = entries.values[entries.length];
      if (stamps[face] === entries.values[entries.length + 1]) return face;
    }
    return NONE;
  }
}

/** Squared lengths within a quarter of an octave count as equal. */
const FRACTION_BITS = 2;
const size = new DataView(new ArrayBuffer(8));

/**
 * Faces by their longest edge, the largest first. Among nearly equal ones the newest comes first,
 * which keeps the work in the cache; a heap would cost more than the insertions do.
 */
export class FaceQueue {
  private readonly mesh: Triangulation;
  private readonly stacks = new Array<FaceStack | undefined>(2 ** (11 + FRACTION_BITS));
  private top = NONE;
  private bottom = Infinity;

  constructor(mesh: Triangulation) {
    this.mesh = mesh;
  }

  push(face: number): void {
    const { mesh } = this;
    size.setFloat64(0, mesh.squaredLength(mesh.longestEdge(face)));
    const rank = size.getUint32(0) >>> (20 - FRACTION_BITS);
    (this.stacks[rank] ??= new FaceStack(mesh)).push(face);
    if (rank > this.top) this.top = rank;
    if (rank < this.bottom) this.bottom = rank;
  }

  /** NONE when it is empty. */
  pop(): number {
    for (; this.top >= this.bottom; this.top--) {
      const face = this.stacks[this.top]?.pop() ?? NONE;
      if (face !== NONE) return face;
    }
    return NONE;
  }
}
