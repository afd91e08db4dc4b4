import {
  NONE,
  countCells,
  countVertices,
  gatherRows,
  indicesWhere,
  unusedVertices,
  type Mesh,
} from '@meshpipe/core/internal';
import { cellsNear, flagMembers, keepCells, starsOf, type Stars } from '../chunks/stars.js';
import {
  defineSweep,
  sourcesOf,
  type Carried,
  type Settled,
  type SweepPiece,
  type SweepResult,
  type SweepTask,
} from './sweep-task.js';

/**
 * What a kernel carries to finish the `unsettled` cells later: those, the open vertices, and as
 * ghosts the other cells within `rings` rings of either.
 */
export function carryCells(
  { mesh, open }: SweepPiece,
  unsettled: Uint8Array,
  rings: number,
  stars: Stars = starsOf(mesh),
): Carried {
  const seeds = open.slice();
  flagMembers(stars.corners, indicesWhere(unsettled), seeds);
  const isKept = cellsNear(stars, seeds, rings);
  for (let cell = 0; cell < isKept.length; cell++) isKept[cell] |= unsettled[cell];
  const ghosts = gatherRows(unsettled, 1, indicesWhere(isKept)).map((flag) => 1 - flag);
  const loose = unusedVertices(mesh).filter((vertex) => open[vertex] === 1);
  return { ...keepCells(mesh, isKept, loose), ghosts };
}

/** For a summary: over a whole sweep of one ring or more, each element is flagged once. */
export interface Owned {
  /** Block after block. */
  readonly cells: Uint8Array;
  readonly vertices: Uint8Array;
}

export interface RingEdit extends Settled {
  /** For each cell, the cell of the input that it comes from. Absent when they are the same. */
  readonly cellSources?: Uint32Array;
}

export interface RingKernel<Options, Summary> {
  /**
   * How far a result looks from a vertex, or from the vertices of a cell. Ring 1 is the cells at
   * the vertex, constraints among them.
   */
  rings(options: Options): number;
  /**
   * Treats the mesh as if it were the whole; what it gets wrong near the cuts is not used.
   * It must not change its input, part of which goes round again.
   */
  run(mesh: Mesh, options: Options, owned: Owned): { edited?: RingEdit; summary?: Summary };
  readonly memory?: SweepTask<Options, Summary>['memory'];
}

/** A vertex goes with the first of its cells, which is the same one in every piece. */
function ownedVertices({ cells }: Stars, ownedCells: Uint8Array, waits: Uint8Array): Uint8Array {
  const { starts, members } = cells;
  const owned = new Uint8Array(waits.length);
  for (let vertex = 0; vertex < owned.length; vertex++) {
    const isUnused = starts[vertex] === starts[vertex + 1];
    owned[vertex] = isUnused ? 1 - waits[vertex] : ownedCells[members[starts[vertex]]];
  }
  return owned;
}

function ownedPart(edit: RingEdit, owned: Owned): Settled {
  const { cellSources, names } = edit;
  const sources = sourcesOf(edit, owned.vertices.length);
  const isOwned = cellSources ? gatherRows(owned.cells, 1, cellSources) : owned.cells;
  if (isOwned.length !== countCells(edit.mesh)) throw new Error('new cells need cellSources');
  const loose = unusedVertices(edit.mesh).filter(
    (vertex) => sources[vertex] !== NONE && owned.vertices[sources[vertex]] === 1,
  );
  const part = keepCells(edit.mesh, isOwned, loose);
  return {
    mesh: part.mesh,
    sources: gatherRows(sources, 1, part.sources),
    names: names && { ...names, rows: gatherRows(names.rows, names.width, part.sources) },
  };
}

/**
 * Makes a task for `runSweep` of a kernel that knows nothing of borders. The result has the bits
 * that the kernel would give on the whole mesh.
 *
 * @example
 * export const smoothPiece = defineRingSweep(import.meta.url, 'smoothPiece', {
 *   rings: ({ steps }: Options) => steps,
 *   run: (mesh, options) => ({ edited: { mesh: smoothMesh(mesh, options) } }),
 * });
 */
export function defineRingSweep<Options, Summary = never>(
  module: string,
  name: string,
  kernel: RingKernel<Options, Summary>,
): SweepTask<Options, Summary> {
  function sweepPiece(piece: SweepPiece, options: Options): SweepResult<Summary> {
    const { mesh, open, ghosts } = piece;
    const rings = kernel.rings(options);
    const stars = starsOf(mesh);
    const unsettled = cellsNear(stars, open, rings);
    const cells = new Uint8Array(unsettled.length);
    for (let cell = 0; cell < cells.length; cell++) {
      if (ghosts[cell]) unsettled[cell] = 0;
      else cells[cell] = 1 - unsettled[cell];
    }
    const waits = rings > 0 ? open : new Uint8Array(countVertices(mesh));
    const owned = { cells, vertices: ownedVertices(stars, cells, waits) };
    const carried = rings > 0 ? carryCells(piece, unsettled, rings, stars) : undefined;
    if (!cells.includes(1) && !owned.vertices.includes(1)) return { carried };
    const { edited, summary } = kernel.run(mesh, options, owned);
    return { settled: edited && ownedPart(edited, owned), carried, summary };
  }
  return defineSweep(module, name, sweepPiece, kernel.memory);
}
