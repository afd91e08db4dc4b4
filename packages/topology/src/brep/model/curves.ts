// Vertices, edges and edge uses, from the ends of the strands.
import { NONE, range, type Point } from '@meshpipe/core/internal';
import { FLANK, FLANK_KEY_WIDTH } from '../survey/flanks.js';
import { compareRows } from '../survey/fragment-rows.js';
import { faceOfSide, followFragment } from './faces.js';
import type { Strands } from './strands.js';

export interface Vertex {
  readonly position: Point;
  /** The stream-wide name of a side at it, and whether that runs from it. */
  readonly side: number;
  readonly leaves: boolean;
}

export interface Edge {
  /** Its uses follow each other, in order about it by the right-hand rule. */
  readonly firstUse: number;
  uses: number;
  readonly segments: number;
  readonly length: number;
}

/** Use u has the tips 2u, where its edge starts, and 2u + 1, where that ends. */
export interface Curves {
  readonly vertices: readonly Vertex[];
  readonly edges: readonly Edge[];
  readonly edgeOfUse: Uint32Array;
  /** The side of a face whose winding runs along the edge. It looks at the next use. */
  readonly sideOfUse: Uint32Array;
  readonly vertexOfTip: Uint32Array;
  /** The tip with which the border of the face goes on. */
  readonly nextTip: Uint32Array;
  /** By the numbers that `Strands` gives them. */
  readonly useOfStrand: Int32Array;
}

export const useOfTip = (tip: number): number => tip >> 1;

export function faceOfUse({ sideOfUse }: Curves, use: number): number {
  return faceOfSide(sideOfUse[use]);
}

/** The side of its face whose winding runs from a flank's vertex to the other end. */
export function leavingSide(flanks: Float64Array, at: number, faceOf: Uint32Array): number {
  const wound = followFragment(faceOf, flanks[at + FLANK.fragment]);
  return flanks[at + FLANK.leaves] ? wound : wound ^ 1;
}

function readVertex(ends: Float64Array, at: number): Vertex {
  const here = at + FLANK.here;
  return {
    position: [ends[here], ends[here + 1], ends[here + 2]],
    side: ends[at + FLANK.side],
    leaves: ends[at + FLANK.leaves] === 1,
  };
}

/** The ends by vertex, then by segment, then in order about that. */
function sortEnds(ends: Float64Array): Uint32Array {
  const { width } = FLANK;
  const order = range(0, ends.length / width);
  return order.sort((a, b) => compareRows(ends, a * width, ends, b * width, FLANK_KEY_WIDTH));
}

/** An edge starts at the end that sorts first. All its strands start there, one after another. */
export function curvesOf(strands: Strands, faceOf: Uint32Array): Curves {
  const ends = strands.ends.view();
  const order = sortEnds(ends);
  const vertices: Vertex[] = [];
  const edges: Edge[] = [];
  const edgeOfUse = new Uint32Array(order.length / 2);
  const sideOfUse = new Uint32Array(order.length / 2);
  const vertexOfTip = new Uint32Array(order.length);
  const tipOfEnd = new Uint32Array(order.length);
  const useOfStrand = new Int32Array(strands.partCount).fill(NONE);
  let useCount = 0;
  let lastVertex = NONE;
  for (const end of order) {
    const at = end * FLANK.width;
    const strand = strands.ofEnd(end);
    if (ends[at + FLANK.vertex] !== lastVertex) vertices.push(readVertex(ends, at));
    lastVertex = ends[at + FLANK.vertex];
    if (useOfStrand[strand] === NONE) {
      const use = (useOfStrand[strand] = useCount++);
      if (ends[at + FLANK.rank] === 0) {
        edges.push({ firstUse: use, uses: 0, ...strands.sizeOf(strand) });
      }
      edges[edges.length - 1].uses++;
      edgeOfUse[use] = edges.length - 1;
      sideOfUse[use] = leavingSide(ends, at, faceOf);
      tipOfEnd[end] = 2 * use;
    } else {
      tipOfEnd[end] = 2 * useOfStrand[strand] + 1;
    }
    vertexOfTip[tipOfEnd[end]] = vertices.length - 1;
  }
  const nextTip = new Uint32Array(order.length);
  tipOfEnd.forEach((tip, end) => (nextTip[tip] = tipOfEnd[end ^ 1]));
  return { vertices, edges, edgeOfUse, sideOfUse, vertexOfTip, nextTip, useOfStrand };
}
