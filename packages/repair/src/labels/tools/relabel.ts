import { RELABELLED, type Labelling } from '../cells/labelling.js';
import type { Settings } from '../options.js';
import { shouldDilate } from './curvature.js';
import type { Fault } from './faults.js';
import { mend, type Mending } from './moves.js';

/**
 * For each pass, how many other vertices a mending may make singular. With more than the one that
 * it mends, the changes would spread and add up to more than annealing makes.
 */
const MOST_SPOILED = [0, 0, 1, 1];
/** A vertex that is spoiled costs this many times the volume of the mending that does it. */
const SPOILING_COST = 3;
/** Costs that differ by less than this share are equal, as on a grid. */
const TIE = 1e-6;

interface Trial {
  readonly cells: number[];
  readonly labels: number[];
  readonly spoiled: number;
  readonly cost: number;
}

function tryMending(labelling: Labelling, vertex: number, mending: Mending): Trial | undefined {
  const cells = mend(labelling, vertex, mending);
  if (!cells) return undefined;
  const labels = cells.map((cell) => labelling.labels[cell]);
  const spoiled = labelling.retest(cells).length;
  labelling.undo(0);
  const volume = cells.reduce((sum, cell) => sum + labelling.measureOf(cell), 0);
  return { cells, labels, spoiled, cost: volume * (1 + SPOILING_COST * spoiled) };
}

/** The operation that is asked for, unless it spoils a vertex; and then the one of least cost. */
function bestTrial(labelling: Labelling, vertex: number, settings: Settings): Trial | undefined {
  const { criterion, operation } = settings;
  const isFree = (cell: number): boolean => !(labelling.histories[cell] & RELABELLED);
  const attempt = (dilates: Mending['dilates']) =>
    tryMending(labelling, vertex, { criterion, isFree, dilates });
  const byCurvature = (fault: Fault): boolean => shouldDilate(labelling, fault);
  if (operation !== 'least') {
    const asked = attempt(operation === 'curvature' ? byCurvature : () => operation === 'dilate');
    if (asked?.spoiled === 0) return asked;
  }
  const [eroded, dilated] = [attempt(() => false), attempt(() => true)];
  if (!eroded || !dilated) return eroded ?? dilated;
  const least = dilated.cost < eroded.cost ? dilated : eroded;
  if (Math.abs(dilated.cost - eroded.cost) > TIE * least.cost) return least;
  const voted = attempt(byCurvature);
  return voted && voted.cost <= (1 + TIE) * least.cost ? voted : least;
}

/** Erodes or dilates at every singular vertex. It ends, as no cell is relabelled twice. */
export function relabel(labelling: Labelling, settings: Settings): void {
  for (const mostSpoiled of MOST_SPOILED) {
    const queue = labelling.listWork();
    for (const vertex of queue) {
      const trial = labelling.isWork(vertex) ? bestTrial(labelling, vertex, settings) : undefined;
      if (!trial || trial.spoiled > mostSpoiled) continue;
      trial.cells.forEach((cell, i) => {
        labelling.setLabel(cell, trial.labels[i]);
        labelling.histories[cell] |= RELABELLED;
      });
      queue.push(...labelling.retest(trial.cells));
      labelling.commit();
    }
  }
}
