// The choice between erosion and dilation: pieces that curve the same way at the vertex as beside
// it are bodies that touch, and are joined. The others are spikes, and are cut back.
import { NONE } from '@meshpipe/core/internal';
import { distanceBetween } from '../cells/frame.js';
import type { Labelling } from '../cells/labelling.js';
import { REGULAR } from '../cells/star.js';
import type { Fault } from './faults.js';

/** Below this many radians a bend is rounding, which must not decide a vote on a grid. */
const LEAST_BEND = 1e-6;

/** Where two facets of a cell meet: the vertex in 2D, or an edge from it in 3D. */
interface Hinge {
  borderFacets: number;
  angle: number;
}

/** The hinges at a vertex of some cells of one label, by their far end. */
function hingesOf(labelling: Labelling, vertex: number, cells: readonly number[]) {
  const { simplices, labels, frame } = labelling;
  const { size, corners } = simplices;
  const isBorder = (cell: number, k: number): number => {
    const neighbor = simplices.neighbor(size * cell + k);
    return Number(neighbor === NONE || labels[neighbor] !== labels[cell]);
  };
  const hinges = new Map<number, Hinge>();
  for (const cell of cells) {
    frame.load(simplices, cell);
    const own = simplices.cornerAt(cell, vertex) % size;
    for (let i = 1; i < size; i++) {
      for (let j = i + 1; j < size; j++) {
        // The steps 1, 2 and 3 from the vertex add up to 6. In a triangle, step 3 is no step.
        const end = corners[size * cell + ((own + 6 - i - j) % size)];
        const [a, b] = [(own + i) % size, (own + j) % size];
        const hinge = hinges.get(end) ?? { borderFacets: 0, angle: 0 };
        hinge.borderFacets += isBorder(cell, a) + isBorder(cell, b);
        hinge.angle += frame.angle(a, b);
        hinges.set(end, hinge);
      }
    }
  }
  return hinges;
}

/** The turning angle in 2D, or the mean curvature in 3D. Positive where the cells are convex. */
function curvatureAt(labelling: Labelling, vertex: number, cells: readonly number[]): number {
  let sum = 0;
  for (const [end, { borderFacets, angle }] of hingesOf(labelling, vertex, cells)) {
    const bend = (borderFacets / 2) * Math.PI - angle;
    if (borderFacets === 0 || Math.abs(bend) < LEAST_BEND) continue;
    sum += bend * (end === vertex ? 1 : distanceBetween(labelling.simplices.xyz, vertex, end));
  }
  return sum;
}

function votesToDilate(labelling: Labelling, { vertex, label }: Fault, piece: number[]): boolean {
  const { simplices, labels, marks } = labelling;
  let beside = 0;
  for (const other of new Set(piece.flatMap((cell) => [...simplices.verticesOf(cell)]))) {
    if (other === vertex || marks[other] !== REGULAR) continue;
    const cells = simplices.cellsAt(other).filter((cell) => labels[cell] === label);
    beside += curvatureAt(labelling, other, cells);
  }
  return curvatureAt(labelling, vertex, piece) * beside >= 0;
}

/** Whether at least half of the pieces vote for it. A ring is always dilated. */
export function shouldDilate(labelling: Labelling, fault: Fault): boolean {
  const { pieces } = fault;
  if (pieces.length === 1) return true;
  const votes = pieces.filter((piece) => votesToDilate(labelling, fault, piece)).length;
  return votes >= (pieces.length + 1) >> 1;
}
