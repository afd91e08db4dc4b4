// The label phase. Each triangle joins the one across its longest edge. The order of edges is
// strict, so the joins have no cycle: a region is a tree of triangles, rooted at its terminal edge.
import type { Positions } from '@meshpipe/core';
import { NO_HALFEDGE, isBorder, type Halfedge, type HalfedgeMesh } from '@meshpipe/halfedge';

/** The bits of an edge's class. An internal edge has none. */
export const EDGE_CLASS = {
  /** It is a side of a polygon. */
  frontier: 1,
  /** The longest-edge paths of a region end at it. */
  terminal: 2,
  /** A frontier with the same region on both sides. */
  barrier: 4,
  /** A frontier that the repair made. */
  promoted: 8,
  /** A frontier whatever its length: a border, a constraint, or where labels change. */
  fixed: 16,
  /** No triangle lies on its other side, or it is not manifold. */
  border: 32,
} as const;

export const {
  frontier: FRONTIER,
  terminal: TERMINAL,
  barrier: BARRIER,
  promoted: PROMOTED,
  fixed: FIXED,
  border: BORDER,
} = EDGE_CLASS;

const INTERNAL = 0;
/** Unlike the other bits, this one belongs to one half of an edge: the longest of its triangle. */
export const LONGEST = 64;

/** Triangles that run counter-clockwise in x and y, with the class of each halfedge. */
export interface Labelled {
  readonly mesh: HalfedgeMesh;
  readonly positions: Positions;
  readonly classes: Uint8Array;
}

/** Every edge is a frontier until `labelEdges` finds it to be some triangle's longest. */
export function unlabelled(mesh: HalfedgeMesh, positions: Positions): Labelled {
  return { mesh, positions, classes: new Uint8Array(mesh.halfedgeSlots).fill(FRONTIER) };
}

/** Sets bits on both halves of an edge. */
export function addClass({ mesh, classes }: Labelled, h: Halfedge, bits: number): void {
  classes[h] |= bits;
  classes[mesh.twin(h)] |= bits;
}

/** Whether vertex `a` comes before `b`, by x and then y. Numbers differ between chunks. */
export function isBefore(positions: Positions, a: number, b: number): boolean {
  const ax = positions[3 * a];
  const bx = positions[3 * b];
  return ax < bx || (ax === bx && positions[3 * a + 1] < positions[3 * b + 1]);
}

/** Writes the seeds, and returns their number. */
function joinAcross(labelled: Labelled, longest: Uint8Array, seeds: Int32Array): number {
  const { mesh, classes } = labelled;
  let count = 0;
  for (let face = 0; face < longest.length; face++) {
    const first = mesh.halfedgeOfFace(face);
    if (first === NO_HALFEDGE) continue;
    const side = longest[face];
    const h = side === 0 ? first : side === 1 ? mesh.next(first) : mesh.previous(first);
    const twin = mesh.twin(h);
    if ((classes[h] & FIXED) | (classes[twin] & LONGEST) || isBorder(mesh, twin)) {
      addClass(labelled, h, TERMINAL);
      seeds[count++] = h;
    } else {
      classes[h] = classes[twin] = INTERNAL;
    }
    classes[h] |= LONGEST;
  }
  return count;
}

/** Of a terminal edge inside a region, either half may be the seed. This one is the same in any order. */
export function canonicalSeed({ mesh, positions, classes }: Labelled, seed: Halfedge): Halfedge {
  const twin = mesh.twin(seed);
  const isInner = !(classes[seed] & FIXED) && !isBorder(mesh, twin);
  return isInner && isBefore(positions, mesh.origin(twin), mesh.origin(seed)) ? twin : seed;
}

/**
 * Tells frontier, internal and terminal edges apart. Those marked FIXED stay frontiers.
 * @param longest The longest side of each triangle, counted from its first.
 * @returns One seed for each region: a half of its terminal edge that lies in it.
 */
export function labelEdges(labelled: Labelled, longest: Uint8Array): Int32Array {
  const seeds = new Int32Array(longest.length);
  return seeds.subarray(0, joinAcross(labelled, longest, seeds));
}
