// Erosion and dilation, as cells that are to take another label. Relabelling and annealing set
// that label, and insertion cuts the cells off the vertex instead.
import { NONE } from '@meshpipe/core/internal';
import type { Labelling } from '../cells/labelling.js';
import { FILLING } from '../cells/star.js';
import type { Criterion } from '../options.js';
import { findFault, type Fault } from './faults.js';

export interface Move {
  readonly cells: readonly number[];
  /** FILLING if no label is there to take. */
  readonly label: number;
}

/** Tells which cells may take another label. */
export type CellTest = (cell: number) => boolean;

export const ANY_CELL: CellTest = () => true;

/** The other label with which cells of one label share most boundary, or FILLING if none. */
export function greatestNeighbor(labelling: Labelling, cells: readonly number[]): number {
  const { simplices, labels, frame } = labelling;
  const shares = new Map<number, number>();
  for (const cell of cells) {
    frame.load(simplices, cell);
    for (let k = 0; k < simplices.size; k++) {
      const neighbor = simplices.neighbor(simplices.size * cell + k);
      const label = neighbor === NONE ? FILLING : labels[neighbor];
      if (label === FILLING || label === labels[cell]) continue;
      shares.set(label, (shares.get(label) ?? 0) + frame.facetMeasure(k));
    }
  }
  let [best, most] = [FILLING, 0];
  for (const [label, share] of shares) {
    if (share > most || (share === most && label < best)) [best, most] = [label, share];
  }
  return best;
}

interface Step {
  readonly cell: number;
  readonly cost: number;
  readonly before?: Step;
}

/**
 * The path of least volume through the star, from the cells `from` to anything else on their side
 * of the fault: in its label, or out of it. Unlike a straight walk, it cannot hit the vertex.
 * @returns The cells between, or nothing if the way is blocked.
 */
function bridge(
  labelling: Labelling,
  { vertex, label }: Fault,
  from: readonly number[],
  isFree: CellTest,
): number[] | undefined {
  const { simplices, labels } = labelling;
  const isInLabel = (cell: number): boolean => cell !== NONE && labels[cell] === label;
  const reached = new Set(from);
  const front: Step[] = from.map((cell) => ({ cell, cost: 0 }));
  while (front.length > 0) {
    const step = front.reduce((best, other) => (other.cost < best.cost ? other : best));
    front.splice(front.indexOf(step), 1);
    const first = simplices.size * step.cell;
    for (let facet = first; facet < first + simplices.size; facet++) {
      if (simplices.corners[facet] === vertex) continue;
      const cell = simplices.neighbor(facet);
      if (reached.has(cell)) continue;
      if (isInLabel(cell) === isInLabel(from[0])) return pathTo(step);
      if (cell === NONE || !isFree(cell)) continue;
      reached.add(cell);
      front.push({ cell, cost: step.cost + labelling.measureOf(cell), before: step });
    }
  }
  return undefined;
}

function pathTo(last: Step): number[] {
  const cells: number[] = [];
  for (let step = last; step.before; step = step.before) cells.push(step.cell);
  return cells;
}

/** The ways to take cells from the label, the least first: a piece, or a cut through a ring. */
export function erosions(labelling: Labelling, fault: Fault, isFree: CellTest): Move[] {
  const { pieces, enclosed } = fault;
  const choices =
    pieces.length > 1
      ? pieces.filter((cells) => cells.every(isFree))
      : enclosed.map((cells) => bridge(labelling, fault, cells, isFree));
  return choices
    .filter((cells) => cells !== undefined)
    .map((cells) => ({ cells, label: greatestNeighbor(labelling, cells) }));
}

/** The ways to give cells to the label: a path between two pieces, or what a ring encloses. */
export function dilations(labelling: Labelling, fault: Fault, isFree: CellTest): Move[] {
  const { label, pieces, enclosed } = fault;
  const choices =
    pieces.length > 1
      ? pieces.slice(0, -1).map((cells) => bridge(labelling, fault, cells, isFree))
      : enclosed.filter((cells) => cells.every(isFree));
  return choices.filter((cells) => cells !== undefined).map((cells) => ({ cells, label }));
}

export interface Mending {
  readonly criterion: Criterion;
  readonly isFree: CellTest;
  /** Which of the two is tried first. The other is for when that is blocked. */
  dilates(fault: Fault): boolean;
}

/**
 * Relabels cells at a vertex, each at most once, until every label is regular there. The marks
 * are left to the caller.
 * @returns The cells, or nothing if it cannot be done. Then no label has changed.
 */
export function mend(labelling: Labelling, vertex: number, how: Mending): number[] | undefined {
  const start = labelling.now;
  const changed: number[] = [];
  const isFree = (cell: number): boolean => how.isFree(cell) && !changed.includes(cell);
  for (let fault; (fault = findFault(labelling, vertex, how.criterion));) {
    const [first, second] = how.dilates(fault) ? [dilations, erosions] : [erosions, dilations];
    const move =
      first(labelling, fault, isFree).find(hasLabel) ??
      second(labelling, fault, isFree).find(hasLabel);
    if (!move) {
      labelling.undo(start);
      return undefined;
    }
    for (const cell of move.cells) {
      labelling.setLabel(cell, move.label);
      changed.push(cell);
    }
  }
  return changed;
}

export function hasLabel({ label }: Move): boolean {
  return label !== FILLING;
}
