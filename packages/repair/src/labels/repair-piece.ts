import {
  dimensionOf,
  precisionOf,
  usedVertexFlags,
  countWhere,
  type Mesh,
} from '@meshpipe/core/internal';
import { Labelling } from './cells/labelling.js';
import { FILLING, SINGULAR } from './cells/star.js';
import { simplicesOf, type Layout } from './layout.js';
import type { Settings } from './options.js';
import { readState, writeState } from './state.js';
import { anneal } from './tools/anneal.js';
import { insertPoints, type Additions } from './tools/insertion.js';
import { relabel } from './tools/relabel.js';

export interface PieceOrder {
  readonly layout: Layout;
  readonly settings: Settings;
}

export interface PieceFigures {
  readonly addedVertices: number;
  readonly annealedVertices: number;
  /** What is left. A singular vertex on a border counts in each chunk that has it. */
  readonly singularVertices: number;
  readonly fillingCells: number;
}

export const NO_FIGURES: PieceFigures = {
  addedVertices: 0,
  annealedVertices: 0,
  singularVertices: 0,
  fillingCells: 0,
};

/** 1 for each vertex of a marked facet or edge. */
function markedVertices(mesh: Mesh, layout: Layout): Uint8Array {
  const cells = mesh.cells.filter(({ type }) => type !== layout.type && dimensionOf(type) > 0);
  return usedVertexFlags({ ...mesh, cells });
}

/**
 * Runs the tools of a method on the singular vertices that have no locked vertex beside them.
 * @param mesh With its marks, and the state of earlier rounds.
 */
export function repairPiece(
  mesh: Mesh,
  locked: Uint8Array,
  { layout, settings }: PieceOrder,
): { mesh: Mesh; figures: PieceFigures } {
  const { method, criterion, seed } = settings;
  const labelling = new Labelling(simplicesOf(mesh, layout), readState(mesh, layout), locked);
  let additions: Additions | undefined;
  if (method === 'rep1') relabel(labelling, settings);
  if (settings.insert) {
    const isSingle = precisionOf(mesh) === 'float32';
    const isMarked = markedVertices(mesh, layout);
    additions = insertPoints(labelling, { criterion, isSingle, isMarked });
  }
  if (method === 'rep2') relabel(labelling, settings);
  const annealedVertices = anneal(labelling, criterion, seed);
  const labels = labelling.labels.subarray(0, labelling.simplices.cellCount);
  const figures = {
    addedVertices: additions?.points.length ?? 0,
    annealedVertices,
    singularVertices: countWhere(labelling.marks, SINGULAR),
    fillingCells: labels.reduce((count, label) => count + Number(label === FILLING), 0),
  };
  return { mesh: writeState(mesh, layout, labelling, additions), figures };
}
