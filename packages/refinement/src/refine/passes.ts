// Refinement is a few passes over a draft. Each can be run on a chunk, and run again to go on.
import { firstHalfedge, faceOf, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { isBoundaryObtuse } from '../non-obtuse/obtuse.js';
import { removeObtuse } from '../non-obtuse/remove-obtuse.js';
import { flipToDelaunay } from '../triangulation/flip-to-delaunay.js';
import { DOUBTFUL, FINE, LARGE, NO_EFFORT, SED, SEGMENT, SKINNY } from './draft.js';
import { Refiner, effortAt, type Goal, type Quota } from './drive/refiner.js';
import { markSeds, releaseSeds, scanSeds } from './drive/seds.js';
import type { Judge } from './judge.js';
import type { RefineOptions } from './options.js';
import { addMark, hasMark, isWall } from './patch/marked-edges.js';
import type { Patch } from './patch/patch.js';
import { selectAndInsert } from './select/selector.js';

export type Pass = 'flip' | 'presplit' | 'scan' | 'refine' | 'non-obtuse';

export type Stage = 'input' | 'refined' | 'nonObtuse';

/** The passes that lead to each stage. */
export function stagesOf(options: RefineOptions, isDelaunay: boolean): [Stage, Pass[]][] {
  const scan: Pass[] = options.presplit ? ['presplit', 'scan', 'flip'] : ['scan', 'flip'];
  const stages: [Stage, Pass[]][] = [
    // Statistics need the flaws, which any pass finds.
    ['input', isDelaunay && !options.stats ? [] : ['flip']],
    ['refined', options.driver === 'one-scan' ? [...scan, 'refine'] : ['refine']],
  ];
  return options.nonObtuse ? [...stages, ['nonObtuse', ['non-obtuse']]] : stages;
}

/** What a patch is to do. */
export interface Order {
  readonly pass: Pass;
  /** False when it goes on with a pass. */
  readonly isStart: boolean;
  /** Above 1, `refine` only removes the triangles that are this many times too large. */
  readonly coarseness: number;
  readonly quota: Quota;
}

export interface Progress {
  /** How many steps were made. */
  readonly changes: number;
  /** How many vertices were added. */
  readonly added: number;
  /** How much of the quota's vertices went. Credit can make it negative. */
  readonly spent: number;
  /** Whether the pass has yet to deal with a face. */
  isWaiting(face: number): boolean;
}

function faceHasMark({ mesh }: Patch, face: number, mark: number): boolean {
  const h = firstHalfedge(face);
  return hasMark(mesh, h, mark) || hasMark(mesh, next(h), mark) || hasMark(mesh, previous(h), mark);
}

function flip(patch: Patch): Progress {
  const { mesh, doubts } = patch;
  releaseSeds(patch);
  flipToDelaunay(mesh, doubts.view());
  for (let h = 0 as Halfedge; h < 3 * mesh.faceSlots; h++) {
    const hasChanged = mesh.stamps[faceOf(h)] !== 0;
    if (hasChanged && isWall(mesh, h) && !hasMark(mesh, h, SEGMENT)) addMark(mesh, h, DOUBTFUL);
  }
  const isWaiting = (face: number): boolean => faceHasMark(patch, face, DOUBTFUL);
  return { changes: doubts.length, added: 0, spent: 0, isWaiting };
}

function goalOf(patch: Patch, judge: Judge, { pass, coarseness }: Order): Goal {
  const { depth, driver } = patch.settings;
  const chosen = { select: selectAndInsert, depth, isRecursive: driver !== 'iterative' };
  const complete = { select: selectAndInsert, depth: Infinity, isRecursive: false };
  const ifSo = (isBad: boolean): number => (isBad ? SKINNY : FINE);
  switch (pass) {
    case 'presplit':
      return {
        ...complete,
        flawOf: (face) => (judge.hasTwoSmallAngles(face) ? judge.shapeOf(face) : FINE),
      };
    case 'scan':
      return { ...chosen, flawOf: (face) => judge.shapeOf(face) };
    case 'non-obtuse':
      return {
        ...complete,
        select: removeObtuse,
        flawOf: (face) => ifSo(isBoundaryObtuse(patch, face)),
      };
    default:
      if (coarseness === 1) return { ...chosen, flawOf: (face) => judge.flawOf(face) };
      return {
        ...chosen,
        isCoarse: true,
        flawOf: (face) => (judge.overshootOf(face) > coarseness ? LARGE : FINE),
      };
  }
}

/** A scan has had its go at the angles, and leaves only the sizes to `refine`. */
function grantEfforts(patch: Patch, judge: Judge, pass: Pass, { depth }: Goal): void {
  const { efforts, settings } = patch;
  const isAfterScan = pass === 'refine' && settings.driver === 'one-scan';
  efforts.fill(pass === 'scan' || isAfterScan ? NO_EFFORT : effortAt(depth));
  if (pass === 'scan') markSeds(patch, judge);
  for (let face = 0; isAfterScan && face < efforts.length; face++) {
    if (judge.overshootOf(face) > 1) efforts[face] = effortAt(depth);
  }
}

export function runPass(patch: Patch, judge: Judge, order: Order): Progress {
  const { pass, quota } = order;
  if (pass === 'flip') return flip(patch);
  const goal = goalOf(patch, judge, order);
  if (order.isStart) grantEfforts(patch, judge, pass, goal);
  const refiner = new Refiner(patch, judge, goal, quota);
  const before = patch.mesh.vertexSlots;
  let scanned = 0;
  if (pass === 'scan') scanned = scanSeds(patch, refiner);
  else refiner.refineAll();
  const added = patch.mesh.vertexSlots - before;
  return {
    changes: added + scanned,
    added,
    spent: quota.vertices - refiner.allowance,
    isWaiting: (face) =>
      refiner.isWaiting(face) || (pass === 'scan' && faceHasMark(patch, face, SED)),
  };
}
