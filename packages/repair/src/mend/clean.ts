// The first step after the weld: collapsed cells and repeated faces go, and the rest is surveyed.
import {
  GHOST,
  NONE,
  blockLength,
  cellScratchFlags,
  countCells,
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
import { countPlainBorders } from './links.js';
import { countTears, findRepeats, findWalls, twoSidedFlags } from './repeats.js';
import { countStitches, storedVerticesOf } from './stored-vertices.js';
import { countOwnCells, surfaceOf, withoutCells, withoutOrphans } from './surface.js';

export interface Findings extends Faults {
  readonly collapsedCells: number;
  readonly trimmedFaces: number;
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
  trimmedFaces: 0,
  repeatedFaces: 0,
  faces: 0,
  twoSidedFaces: 0,
  stitches: 0,
  tears: 0,
};

function withoutCollapsed(mesh: Mesh): { proper: Mesh; trimmedFaces: number } {
  const isTrimmed = new Uint8Array(countCells(mesh));
  let end = 0;
  const blocks = mesh.cells.map((block) => {
    return dropCollapsed(block, isTrimmed.subarray(end, (end += blockLength(block)))) as CellBlock;
  });
  if (blocks.every((block, i) => block === mesh.cells[i])) return { proper: mesh, trimmedFaces: 0 };
  const ghosts = cellScratchFlags(mesh, GHOST);
  return {
    proper: { ...mesh, cells: joinBlocks(blocks.flatMap(splitByType)) },
    trimmedFaces: indicesWhere(isTrimmed).filter((cell) => !ghosts[cell]).length,
  };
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

/** @returns `proper` itself if no face is repeated. */
function dropRepeats(proper: Mesh, wholeVertices: number): { single: Mesh; findings: Findings } {
  // The stitches of a weld are found on the edges.
  const borders = storedVerticesOf(proper) ? NONE : countPlainBorders(proper, wholeVertices);
  if (borders !== NONE) {
    return { single: proper, findings: { ...NO_FINDINGS, borders, faces: countOwnCells(proper) } };
  }
  const doubled = surfaceOf(proper, wholeVertices);
  const repeats = findRepeats(doubled.sides, countVertices(proper), cellNumbersOf(proper));
  const single = withoutCells(proper, repeats.isRepeat);
  const surface = single === proper ? doubled : surfaceOf(single, wholeVertices);
  const twins = gatherRows(repeats.twins, 1, indicesWhere(repeats.isRepeat, 0));
  const isTwoSided = twoSidedFlags(twins);
  const findings = {
    ...NO_FINDINGS,
    ...findFaults(surface),
    stitches: countStitches(doubled),
    tears: single === proper ? 0 : countTears(surface, twins),
    repeatedFaces: countOwnCells(proper) - countOwnCells(single),
    ...countOwnFaces(single, surface.sides.starts, isTwoSided),
  };
  if (!isTwoSided.includes(1)) return { single, findings };
  return { single: withCellScratch(single, MARK, findWalls(surface, isTwoSided)), findings };
}

/**
 * Faces that may be walls get the scratch flag `MARK`.
 * @param wholeVertices See `Surface`.
 */
export function cleanMesh(
  source: Mesh,
  wholeVertices = countVertices(source),
): { edited?: Submesh; summary: Findings } {
  const { proper, trimmedFaces } = withoutCollapsed(source);
  const { single, findings } = dropRepeats(proper, wholeVertices);
  if (single === source) return { summary: findings };
  const summary = {
    ...findings,
    collapsedCells: countOwnCells(source) - countOwnCells(proper),
    trimmedFaces,
  };
  return { edited: withoutOrphans(source, single), summary };
}
