// The cells and the figures of a whole mesh, or of a piece of one.
import {
  CELL_TYPES,
  PhaseClock,
  blockLength,
  countWhere,
  flagsAt,
  gatherRows,
  indicesWhere,
  joinBlocks,
  selectCells,
  withLeaders,
  type CellBlock,
  type Groups,
  type Mesh,
} from '@meshpipe/core/internal';
import { classCells } from './class-cells.js';
import { countLosses } from './dropped-barriers.js';
import { areNew, remembering, waitingMarks } from './open-faces.js';
import type { Settings } from './options.js';
import { partitionTetrahedra, type Partition } from './partition.js';
import { polyhedronBlock } from './polyhedra.js';
import { NO_COUNTS, NO_SECONDS, type Tally } from './report.js';
import { findShapes, withShapes } from './shapes.js';
import { NO_SKELETON, findSkeleton } from './skeleton.js';
import { FLAT, INVERTED, isTetrahedral } from './tetrahedra.js';

/** Its cells are over the vertices of the input. */
export interface PolyhedralizedPiece {
  readonly settled: CellBlock[];
  /** What must meet the cells of other pieces first. */
  readonly waiting: CellBlock[];
  readonly tally: Tally;
  /** With `map`, as from `withLeaders`. */
  readonly memberships?: Float64Array;
  /** With `stats`, the vertices and edges that the tally leaves out. See `Skeleton`. */
  readonly openPairs: Float64Array;
}

function measureSizes({ starts }: Groups): { singles: number; most: number } {
  let singles = 0;
  let most = 0;
  for (let cell = 0; cell + 1 < starts.length; cell++) {
    const size = starts[cell + 1] - starts[cell];
    singles += +(size === 1);
    most = Math.max(most, size);
  }
  return { singles, most };
}

function countsOf({ labelled, regions, barriers, cells, counts }: Partition): Tally['counts'] {
  const { windings, dropped } = labelled.tetrahedra;
  const countSettled = (winding: number): number =>
    windings.includes(winding) ? countWhere(gatherRows(windings, 1, regions.members), winding) : 0;
  return {
    ...NO_COUNTS,
    ...counts,
    tetrahedra: regions.members.length,
    regions: regions.starts.length - 1,
    polyhedra: cells.starts.length - 1,
    barrierFaces: barriers.faces.length,
    regionsWithBarriers: barriers.regionCount,
    barrierTips: barriers.middles.length,
    turnedTetrahedra: countSettled(INVERTED),
    flatTetrahedra: countSettled(FLAT),
    droppedTetrahedra: blockLength(dropped),
  };
}

function countCellsOf(blocks: readonly CellBlock[]): number {
  return blocks.reduce((sum, block) => sum + blockLength(block), 0);
}

/** The polyhedra with all that they are asked to carry, and the figures that are read from them. */
function buildPolyhedra({ labelled, regions, cells }: Partition, settings: Settings) {
  const { positions, block: source, dropped } = labelled.tetrahedra;
  const plain = polyhedronBlock(labelled, cells);
  const shapes = settings.stats || settings.markShapes ? findShapes(positions, plain) : undefined;
  const block = shapes && settings.markShapes ? withShapes(plain, shapes) : plain;
  return {
    ...(settings.map
      ? withLeaders(block, cells, source.cellNumbers, dropped.cellNumbers)
      : { block, memberships: undefined }),
    losses: settings.repair === 'drop' ? countLosses(labelled, regions, plain) : undefined,
    extras: {
      faceSides: plain.indices.length / 3,
      convexPolyhedra: shapes ? countWhere(shapes.convex) : 0,
      starShapedPolyhedra: shapes ? countWhere(shapes.starShaped) : 0,
    },
  };
}

/**
 * @param mesh With `map`, its tetrahedra must have numbers.
 * @param open 1 for each vertex that another piece holds too.
 */
export function polyhedralizePiece(
  mesh: Mesh,
  open: Uint8Array,
  settings: Settings,
): PolyhedralizedPiece {
  const clock = new PhaseClock(NO_SECONDS);
  const partition = partitionTetrahedra(mesh, open, settings, clock);
  const { labelled, regions, barriers, cells, guarded } = partition;
  const { block: source, vertices } = labelled.tetrahedra;

  const others = (doWait: 0 | 1): CellBlock[] =>
    mesh.cells
      .filter((block) => !isTetrahedral(block))
      .map((block) => selectCells(block, indicesWhere(waitingMarks(block, open), doWait)));
  const passed = others(0);
  const { block, memberships, losses, extras } = buildPolyhedra(partition, settings);
  const settled = settings.classes
    ? classCells(labelled, regions.members, barriers.tips)
    : [...passed, block];
  const waiting = indicesWhere(flagsAt(regions.members, blockLength(source)), 0);
  const carried = [...others(1), remembering(labelled, waiting)];
  const skeleton =
    settings.stats && areNew(source)
      ? findSkeleton(vertices, open, mesh.vertexNumbers)
      : NO_SKELETON;
  const { singles, most } = measureSizes(cells);
  clock.end('output');

  const tally = {
    counts: { ...countsOf(partition), ...losses, singleTetrahedra: singles },
    extras: {
      ...extras,
      edges: skeleton.edges,
      usedVertices: skeleton.vertices,
      secondOrder: countCellsOf(mesh.cells.filter(({ type }) => type === 'tetra10')),
      otherSolids: countCellsOf(passed.filter(({ type }) => CELL_TYPES[type].dimension === 3)),
      otherCells: countCellsOf(passed),
    },
    seconds: clock.seconds,
    mostTetrahedra: most,
    guarded,
  };
  const { openPairs } = skeleton;
  return {
    settled: joinBlocks(settled),
    waiting: joinBlocks(carried),
    tally,
    memberships,
    openPairs,
  };
}
