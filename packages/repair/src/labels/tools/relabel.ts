import { RELABELLED, type Labelling } from '../cells/labelling.js';
import type { Settings } from '../options.js';
import { shouldDilate } from './curvature.js';
import type { Fault } from './faults.js';
import { mend, type Mending } from './moves.js';

/** The way that is asked for, and then the contrary. */
function mendingsOf(labelling: Labelling, { criterion, operation }: Settings): Mending[] {
  const isFree = (cell: number): boolean => !(labelling.histories[cell] & RELABELLED);
  const dilates = (fault: Fault): boolean =>
    operation === 'curvature' ? shouldDilate(labelling, fault) : operation === 'dilate';
  return [
    { criterion, isFree, dilates },
    { criterion, isFree, dilates: (fault) => !dilates(fault) },
  ];
}

/**
 * Mends a vertex in the first way that makes the fewest others singular.
 * @returns Those others.
 */
function relabelAt(labelling: Labelling, vertex: number, mendings: Mending[]): number[] {
  let best: { cells: number[]; labels: number[]; harm: number } | undefined;
  for (const mending of mendings) {
    const cells = mend(labelling, vertex, mending);
    if (!cells) continue;
    const harm = labelling.retest(cells).length;
    if (harm === 0) return keep(labelling, cells, []);
    if (!best || harm < best.harm) {
      best = { cells, labels: cells.map((cell) => labelling.labels[cell]), harm };
    }
    labelling.undo(0);
  }
  if (!best) return [];
  const { cells, labels } = best;
  cells.forEach((cell, i) => labelling.setLabel(cell, labels[i]));
  return keep(labelling, cells, labelling.retest(cells));
}

function keep(labelling: Labelling, cells: number[], spoiled: number[]): number[] {
  for (const cell of cells) labelling.histories[cell] |= RELABELLED;
  labelling.commit();
  return spoiled;
}

/** Erodes or dilates at every singular vertex. It ends, as no cell is relabelled twice. */
export function relabel(labelling: Labelling, settings: Settings): void {
  const mendings = mendingsOf(labelling, settings);
  const queue = labelling.listWork();
  for (const vertex of queue) {
    if (labelling.isWork(vertex)) queue.push(...relabelAt(labelling, vertex, mendings));
  }
}
