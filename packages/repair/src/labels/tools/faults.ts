import { NONE } from '@meshpipe/core/internal';
import { distanceBetween } from '../cells/frame.js';
import type { Labelling } from '../cells/labelling.js';
import type { Criterion } from '../options.js';

/** One label that is singular at one vertex. */
export interface Fault {
  readonly vertex: number;
  readonly label: number;
  /** The label's pieces, from the smallest up. A lone one is a ring, which only 3D has. */
  readonly pieces: readonly number[][];
  /** What a ring cuts off from the outside, or else from the largest part of the rest. */
  readonly enclosed: readonly number[][];
}

function longestEdge({ simplices }: Labelling, cell: number): number {
  const vertices = simplices.verticesOf(cell);
  let longest = 0;
  for (let j = 1; j < vertices.length; j++) {
    for (let k = 0; k < j; k++) {
      longest = Math.max(longest, distanceBetween(simplices.xyz, vertices[j], vertices[k]));
    }
  }
  return longest;
}

function sizeOf(labelling: Labelling, cells: readonly number[], criterion: Criterion): number {
  return criterion === 'volume'
    ? cells.reduce((sum, cell) => sum + labelling.measureOf(cell), 0)
    : cells.reduce((most, cell) => Math.max(most, longestEdge(labelling, cell)), 0);
}

/** Of equal pieces, the one with the lowest cell counts as the larger. */
function bySize(labelling: Labelling, pieces: number[][], criterion: Criterion): number[][] {
  if (pieces.length < 2) return pieces;
  return pieces
    .map((cells) => {
      const lowest = cells.reduce((least, cell) => Math.min(least, cell));
      return { cells, lowest, size: sizeOf(labelling, cells, criterion) };
    })
    .sort((a, b) => a.size - b.size || b.lowest - a.lowest)
    .map(({ cells }) => cells);
}

/** The piece of the split star whose label has the most pieces, or NONE if all are regular. */
function worstPiece({ star }: Labelling): number {
  let worst = NONE;
  let most = 0;
  for (let piece = 0; piece < star.pieceCount; piece++) {
    const severity = star.severity(piece);
    if (severity === 0 || severity < most) continue;
    if (severity === most && star.pieceKeys[piece] >= star.pieceKeys[worst]) continue;
    worst = piece;
    most = severity;
  }
  return worst;
}

function enclosedBy(labelling: Labelling, label: number, criterion: Criterion): number[][] {
  const { star } = labelling;
  for (let slot = 0; slot < star.count; slot++) star.keys[slot] = Number(star.keys[slot] === label);
  star.split();
  const inner: number[][] = [];
  let hasOutside = false;
  for (let piece = 0; piece < star.pieceCount; piece++) {
    if (star.touchesOutside[piece]) hasOutside = true;
    else if (star.pieceKeys[piece] === 0) inner.push(star.cellsOf(piece));
  }
  const sorted = bySize(labelling, inner, criterion);
  return hasOutside ? sorted : sorted.slice(0, -1);
}

/** The fault of the label with the most pieces, if the vertex has any. */
export function findFault(
  labelling: Labelling,
  vertex: number,
  criterion: Criterion,
): Fault | undefined {
  const { star } = labelling;
  if (!star.load(vertex, labelling.labels)) return undefined;
  star.split();
  const worst = worstPiece(labelling);
  if (worst === NONE) return undefined;
  const label = star.pieceKeys[worst];
  const pieces: number[][] = [];
  for (let piece = 0; piece < star.pieceCount; piece++) {
    if (star.pieceKeys[piece] === label) pieces.push(star.cellsOf(piece));
  }
  const enclosed = pieces.length === 1 ? enclosedBy(labelling, label, criterion) : [];
  return { vertex, label, pieces: bySize(labelling, pieces, criterion), enclosed };
}
