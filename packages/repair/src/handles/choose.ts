// Loops that each leave the surface in one piece may separate it together, as two round one handle
// do. So the surface is thought of as cut along all, and loops are mended until it is whole again.
import { KeyIndex, NONE, findRoot, unite } from '@meshpipe/core/internal';
import type { Faces } from '../holes/faces.js';
import type { Loop } from './loops.js';

/** Disjoint loops, as a part of the mesh sees them. */
export class LocalLoops {
  /** The vertices of each loop that has any here. NONE stands for one that is elsewhere. */
  readonly verticesOf = new Map<number, number[]>();
  private readonly faces: Faces;

  /** @param numbers What the loops call each vertex, if not by its index. */
  constructor(faces: Faces, loops: readonly Loop[], numbers?: Float64Array) {
    this.faces = faces;
    const local = numbers && loops.length > 0 ? KeyIndex.of(numbers) : undefined;
    loops.forEach(({ vertices }, loop) => {
      const here = local ? vertices.map((number) => local.find(number)) : vertices;
      if (here.some((vertex) => vertex !== NONE)) this.verticesOf.set(loop, here);
    });
  }

  /** The corner that runs from one vertex to another, or NONE. */
  cornerFrom(from: number, to: number): number {
    if (from === NONE || to === NONE) return NONE;
    return this.faces.cornersAt(from).find((corner) => this.faces.target(corner) === to) ?? NONE;
  }

  /** 1 for each corner whose edge is on a loop. */
  cutCorners(): Uint8Array {
    const isCut = new Uint8Array(this.faces.origins.length);
    for (const vertices of this.verticesOf.values()) {
      vertices.forEach((from, i) => {
        const to = vertices[(i + 1) % vertices.length];
        for (const corner of [this.cornerFrom(from, to), this.cornerFrom(to, from)]) {
          if (corner !== NONE) isCut[corner] = 1;
        }
      });
    }
    return isCut;
  }

  /** For the first edges of the loops: bank 2i is left of loop i, and bank 2i + 1 right. */
  banks(): { bank: number; corner: number }[] {
    return [...this.verticesOf]
      .flatMap(([loop, [a, b]]) => [
        { bank: 2 * loop, corner: this.cornerFrom(a, b) },
        { bank: 2 * loop + 1, corner: this.cornerFrom(b, a) },
      ])
      .filter(({ corner }) => corner !== NONE);
  }
}

/**
 * The shortest loops that can all be cut without separating anything.
 * @param loops The shortest first.
 * @param parents A union-find of the regions between the loops. It is changed.
 */
export function chooseLoops(
  loops: readonly Loop[],
  regionOfBank: ArrayLike<number>,
  parents: Uint32Array,
): Loop[] {
  const chosen: Loop[] = [];
  for (let loop = loops.length - 1; loop >= 0; loop--) {
    const [left, right] = [regionOfBank[2 * loop], regionOfBank[2 * loop + 1]];
    if (findRoot(parents, left) === findRoot(parents, right)) chosen.push(loops[loop]);
    else unite(parents, left, right);
  }
  return chosen;
}
