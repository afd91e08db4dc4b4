// What the survey tells of the feature edges: a row for each end of each of their sides.
import { NONE, membersOf } from '@meshpipe/core/internal';
import { RadialOrder } from '@meshpipe/nonmanifold/internal';
import { squaredChord, squaredChordOf } from './features.js';
import type { Normals } from './normals.js';
import { cornerOf, farCornerOf } from './sectors.js';
import { compareVertices, nameOf, previous, triangleOf, type Triangles } from './triangles.js';

/** The columns of a flank. Rows 2i and 2i + 1 are the flanks of one sector. */
export const FLANK = {
  /** The position and the number of its vertex. */
  here: 0,
  vertex: 3,
  /** Likewise, at the other end of its side. */
  there: 4,
  farVertex: 7,
  /** The side's place about the edge, from here to there by the right-hand rule. */
  rank: 8,
  /** The side's stream-wide name. */
  side: 9,
  /** 1 if the side runs from here to there. */
  leaves: 10,
  /** Twice its triangle's fragment, plus 1 if the two are wound differently. */
  fragment: 11,
  isCorner: 12,
  width: 13,
} as const;

/** How many columns tell a flank's place in an order that does not depend on the chunks. */
export const FLANK_KEY_WIDTH = FLANK.rank + 1;

function turnsSharply({ positions: p }: Triangles, path: Int32Array, limit: number): boolean {
  const a = 3 * path[0];
  const b = 3 * path[1];
  const c = 3 * path[2];
  // prettier-ignore
  return limit < squaredChord(
    p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2],
    p[c] - p[b], p[c + 1] - p[b + 1], p[c + 2] - p[b + 2],
  );
}

/**
 * An edge goes on through a vertex only if all sectors lead from one neighbour to the same other
 * one, so that the same faces go on too, and if it does not turn sharply.
 */
export function flagCorners(
  triangles: Triangles,
  flanks: Uint32Array,
  degrees: number,
): Uint8Array {
  const { origins, positions, vertexNumbers } = triangles;
  const limit = squaredChordOf(degrees, positions);
  const isCorner = new Uint8Array(vertexNumbers.length);
  const neighbors = new Int32Array(2 * isCorner.length).fill(NONE);
  const path = new Int32Array(3);
  for (let at = 0; at < flanks.length; at += 2) {
    const vertex = (path[1] = origins[cornerOf(flanks[at])]);
    const a = origins[farCornerOf(flanks[at])];
    const b = origins[farCornerOf(flanks[at + 1])];
    path[0] = Math.min(a, b);
    path[2] = Math.max(a, b);
    if (neighbors[2 * vertex] === NONE) {
      neighbors[2 * vertex] = path[0];
      neighbors[2 * vertex + 1] = path[2];
      if (a === b || turnsSharply(triangles, path, limit)) isCorner[vertex] = 1;
    } else if (neighbors[2 * vertex] !== path[0] || neighbors[2 * vertex + 1] !== path[2]) {
      isCorner[vertex] = 1;
    }
  }
  return isCorner;
}

/** Ranks the sides about each feature edge, from its lesser end, when first asked. */
class Ranks {
  overlaps = 0;
  private readonly triangles: Triangles;
  private readonly borrowed: Normals['apexes'];
  private readonly ranks: Int32Array;
  private readonly ties = new Map<number, number>();
  private readonly radial = new RadialOrder();
  private readonly byApex: (a: number, b: number) => number;

  constructor(triangles: Triangles, { apexes }: Normals) {
    const { origins } = triangles;
    this.triangles = triangles;
    this.borrowed = apexes;
    this.ranks = new Int32Array(origins.length).fill(NONE);
    this.byApex = (a, b) => compareVertices(triangles, origins[previous(a)], origins[previous(b)]);
  }

  /** The rank of a side about the edge from `here` to `there`. */
  of(side: number, here: number, there: number): number {
    const { edges } = this.triangles;
    const edge = edges.edgeOf[side];
    const count = edges.sides.starts[edge + 1] - edges.sides.starts[edge];
    if (count === 1) return 0;
    const isForward = compareVertices(this.triangles, here, there) < 0;
    if (this.ranks[side] === NONE) {
      this.rank(edge, isForward ? here : there, isForward ? there : here);
    }
    // Over all pieces, this holds for one flank of each edge.
    if (isForward && this.ranks[side] === 0) this.overlaps += this.ties.get(edge) ?? 0;
    return isForward ? this.ranks[side] : count - 1 - this.ranks[side];
  }

  private rank(edge: number, from: number, to: number): void {
    const { radial, ranks } = this;
    const { positions, origins, edges } = this.triangles;
    const sides = membersOf(edges.sides, edge).slice().sort(this.byApex);
    radial.begin(positions, from, to);
    for (let wing = 0; wing < sides.length; wing++) {
      const side = sides[wing];
      radial.add(this.borrowed.get(triangleOf(side)) ?? origins[previous(side)], wing);
    }
    const order = radial.sort();
    for (let rank = 0; rank < sides.length; rank++) ranks[sides[order[rank]]] = rank;
    if (radial.ties > 0 && sides.length > 2) this.ties.set(edge, radial.ties);
  }
}

function writeVertex(triangles: Triangles, vertex: number, rows: Float64Array, at: number): void {
  // Adding 0 turns -0 into 0.
  for (let k = 0; k < 3; k++) rows[at + k] = triangles.positions[3 * vertex + k] + 0;
  rows[at + 3] = triangles.vertexNumbers[vertex];
}

/** @param fragmentOf For each triangle, as in the column `fragment`. */
export function describeFlanks(
  triangles: Triangles,
  normals: Normals,
  flanks: Uint32Array,
  fragmentOf: Int32Array,
  isCorner: Uint8Array,
): { flanks: Float64Array; overlaps: number } {
  const ranks = new Ranks(triangles, normals);
  const rows = new Float64Array(flanks.length * FLANK.width);
  for (let i = 0, at = 0; i < flanks.length; i++, at += FLANK.width) {
    const side = flanks[i] >> 1;
    const here = triangles.origins[cornerOf(flanks[i])];
    const there = triangles.origins[farCornerOf(flanks[i])];
    writeVertex(triangles, here, rows, at + FLANK.here);
    writeVertex(triangles, there, rows, at + FLANK.there);
    rows[at + FLANK.rank] = ranks.of(side, here, there);
    rows[at + FLANK.side] = nameOf(triangles, side);
    rows[at + FLANK.leaves] = 1 - (flanks[i] & 1);
    rows[at + FLANK.fragment] = fragmentOf[triangleOf(side)];
    rows[at + FLANK.isCorner] = isCorner[here];
  }
  return { flanks: rows, overlaps: ranks.overlaps };
}
