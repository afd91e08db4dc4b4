// The first step after the weld: collapsed cells and repeated faces go, and the rest is surveyed.
import {
  GHOST,
  cellScratchFlags,
  countVertices,
  gatherRows,
  indicesWhere,
  joinBlocks,
  splitByType,
  withCellScratch,
  type CellBlock,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { MARK, cellNumbersOf } from '@meshpipe/topology/internal';
import { dropCollapsed } from '../weld/collapsed-cells.js';
import { findFaults, type Faults } from './faults.js';
import { countTears, findRepeats, findWalls, twoSidedFlags } from './repeats.js';
import { countStitches } from './stored-vertices.js';
import { countOwnCells, surfaceOf, withoutCells, withoutOrphans } from './surface.js';

export interface Findings extends Faults {
  readonly collapsedCells: number;
  /** Like the faults, 0 or not: it includes the polygons that only lost a corner. */
  readonly collapses: number;
  readonly repeatedFaces: number;
  /** The faces that stay, and those of them that had a twin wound the other way. */
  readonly faces: number;
  readonly twoSidedFaces: number;
  /** 0 or not: see `countStitches` and `countTears`. */
  readonly stitches: number;
  readonly tears: number;
}

export const NO_FINDINGS: Findings = {
  borders: 0,
  clashes: 0,
  branches: 0,
  pinches: 0,
  collapsedCells: 0,
  collapses: 0,
  repeatedFaces: 0,
  faces: 0,
  twoSidedFaces: 0,
  stitches: 0,
  tears: 0,
};

function withoutCollapsed(mesh: Mesh): Mesh {
  const blocks = mesh.cells.map((block) => dropCollapsed(block) as CellBlock);
  if (blocks.every((block, i) => block === mesh.cells[i])) return mesh;
  return { ...mesh, cells: joinBlocks(blocks.flatMap(splitByType)) };
}

function countOwnFaces(mesh: Mesh, starts: Uint32Array, isTwoSided: Uint8Array) {
  const ghosts = cellScratchFlags(mesh, GHOST);
  const counts = { faces: 0, twoSidedFaces: 0 };
  for (let cell = 0; cell < ghosts.length; cell++) {
    if (ghosts[cell] || starts[cell] === starts[cell + 1]) continue;
    counts.faces++;
    counts.twoSidedFaces += isTwoSided[cell];
  }
  return counts;
}

/**
 * Faces that may be walls get the scratch flag `MARK`.
 * @param wholeVertices See `Surface`.
 */
export function cleanMesh(
  source: Mesh,
  wholeVertices = countVertices(source),
): { edited?: Submesh; summary: Findings } {
  const proper = withoutCollapsed(source);
  const doubled = surfaceOf(proper, wholeVertices);
  const repeats = findRepeats(doubled.sides, countVertices(proper), cellNumbersOf(proper));
  const single = withoutCells(proper, repeats.isRepeat);
  const surface = single === proper ? doubled : surfaceOf(single, wholeVertices);
  const twins = gatherRows(repeats.twins, 1, indicesWhere(repeats.isRepeat, 0));
  const isTwoSided = twoSidedFlags(twins);
  const summary = {
    ...findFaults(surface),
    stitches: countStitches(doubled),
    tears: single === proper ? 0 : countTears(surface, twins),
    collapsedCells: countOwnCells(source) - countOwnCells(proper),
    collapses: Number(proper !== source),
    repeatedFaces: countOwnCells(proper) - countOwnCells(single),
    ...countOwnFaces(single, surface.sides.starts, isTwoSided),
  };
  if (single === source) return { summary };
  const marked = isTwoSided.includes(1)
    ? withCellScratch(single, MARK, findWalls(surface, isTwoSided))
    : single;
  return { edited: withoutOrphans(source, marked), summary };
}
