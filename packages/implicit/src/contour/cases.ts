// The 256 cases of marching cubes, derived from one rule: on each face of a cell, a segment cuts
// off each run of inside corners. Two cells see the same segments on the face between them.
//
// Bit `axis` of a corner is its coordinate. Edge `3 * corner + axis` leaves its lower corner.
// Face `2 * axis + side` is where that coordinate is `side`.
import { NONE } from '@meshpipe/core/internal';

/** A closed chain of segments, counter-clockwise seen from outside the solid. */
export interface Loop {
  readonly edges: readonly number[];
  /** The face of the segment from each edge to the next, or NONE where that face has two. */
  readonly faces: readonly number[];
  /**
   * Whether it may be a fan round its first edge. A diagonal in a face rules that out, because the
   * next cell could draw it too.
   */
  readonly isFan: boolean;
}

const FACES = [0, 1, 2, 3, 4, 5];

/** Counter-clockwise seen from outside the cell. */
function cornersOf(face: number): number[] {
  const axis = face >> 1;
  const [u, v] = [1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
  return face & 1 ? [0, u, u + v, v].map((corner) => corner + (1 << axis)) : [0, v, u + v, u];
}

const edgeBetween = (a: number, b: number): number => 3 * Math.min(a, b) + Math.log2(a ^ b);

const EDGES_OF_FACE = FACES.map((face) =>
  cornersOf(face).map((corner, i, corners) => edgeBetween(corner, corners[(i + 1) % 4])),
);

function shareFace(a: number, b: number): boolean {
  return EDGES_OF_FACE.some((edges) => edges.includes(a) && edges.includes(b));
}

/** By the edge that each starts on. */
function segmentsOf(mask: number): Map<number, { end: number; face: number }> {
  const segments = new Map<number, { end: number; face: number }>();
  for (const face of FACES) {
    const inside = cornersOf(face).map((corner) => (mask >> corner) & 1);
    const entries = [0, 1, 2, 3].filter((side) => !inside[side] && inside[(side + 1) % 4]);
    for (const entry of entries) {
      let exit = (entry + 1) % 4;
      while (inside[(exit + 1) % 4]) exit = (exit + 1) % 4;
      const edges = EDGES_OF_FACE[face];
      segments.set(edges[entry], { end: edges[exit], face: entries.length > 1 ? NONE : face });
    }
  }
  return segments;
}

function loopOf(edges: number[], faces: number[]): Loop {
  const from = (start: number, list: number[]) => [...list.slice(start), ...list.slice(0, start)];
  const start = edges.findIndex((edge, i) =>
    from(i, edges)
      .slice(2, -1)
      .every((other) => !shareFace(edge, other)),
  );
  if (start === NONE) return { edges, faces, isFan: false };
  return { edges: from(start, edges), faces: from(start, faces), isFan: true };
}

function loopsOf(mask: number): Loop[] {
  const segments = segmentsOf(mask);
  const loops: Loop[] = [];
  for (const [first] of segments) {
    const edges: number[] = [];
    const faces: number[] = [];
    for (let edge = first, segment; (segment = segments.get(edge)); edge = segment.end) {
      segments.delete(edge);
      edges.push(edge);
      faces.push(segment.face);
    }
    loops.push(loopOf(edges, faces));
  }
  return loops;
}

/** At most four loops for each mask of inside corners. */
export const CASES: readonly (readonly Loop[])[] = Array.from({ length: 256 }, (_, mask) =>
  loopsOf(mask),
);
