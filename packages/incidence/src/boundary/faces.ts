// Gathers the facets of a piece, and the marks (the input's own cells of their dimension), into
// faces: those with the same vertices.
import {
  NONE,
  concatArrays,
  concatCells,
  createBlock,
  dimensionOf,
  groupIndices,
  setFlags,
  type CellBatch,
  type CellBlock,
  type Groups,
  type Mesh,
} from '@meshpipe/core/internal';
import { localEntities } from '../tables/local-entities.js';
import { keysOf, numberRows, type Rows } from '../tables/rows.js';
import { facetsOf, placesOf, type FacetOptions } from './facets.js';
import { areAllFlagged } from './sides.js';

export interface Faces {
  /** Facets and marks. The marks keep their order. */
  readonly cells: CellBatch;
  /** Of each of `cells`: its corners without second-order nodes. */
  readonly outlines: Rows;
  /** Of each: the number of a facet's parent, or of the mark itself. */
  readonly numbers: Float64Array;
  /** Of each: a facet's place in its parent, or NONE for a mark. */
  readonly places: Int32Array;
  readonly count: number;
  /** The cells of each face. */
  readonly groups: Groups;
  /** 1 for each face that another piece may have too, because all its vertices are open. */
  readonly isOpen: Uint8Array;
  readonly turnedCells: number;
  readonly flatCells: Float64Array;
}

export const blocksOfDimension = ({ cells }: Mesh, dimension: number): CellBlock[] =>
  cells.filter(({ type }) => dimensionOf(type) === dimension);

function openFaces(
  offsets: Uint32Array,
  indices: Rows['indices'],
  firsts: Uint32Array,
  open: Uint8Array,
): Uint8Array {
  const isOpen = new Uint8Array(firsts.length);
  for (let face = 0; face < firsts.length; face++) {
    const first = firsts[face];
    if (areAllFlagged(open, indices, offsets[first], offsets[first + 1])) isOpen[face] = 1;
  }
  return isOpen;
}

/**
 * @param mesh Its cells have numbers.
 * @param dimension Of the parents, from 1.
 */
export function facesOf(
  mesh: Mesh,
  open: Uint8Array,
  dimension: number,
  options: FacetOptions,
): Faces {
  const parents = blocksOfDimension(mesh, dimension);
  const given = blocksOfDimension(mesh, dimension - 1);
  const made = parents.map((block) => {
    const isWatched = open.slice();
    for (const other of [...parents, ...given])
      if (other !== block) setFlags(isWatched, other.indices);
    return facetsOf(mesh, block, isWatched, options);
  });
  const blocks = [...made.flatMap((facets) => facets.blocks), ...given];
  const cells = blocks.length > 0 ? concatCells<CellBatch>(blocks) : createBlock('vertex', []);
  const outlines = localEntities({ cells, dimension: dimension - 1 }).rows;
  const { numbers, firsts } = numberRows(keysOf(outlines));
  return {
    cells,
    outlines,
    numbers: cells.cellNumbers ?? new Float64Array(0),
    places: placesOf(cells),
    count: firsts.length,
    groups: groupIndices(numbers, firsts.length),
    isOpen: openFaces(outlines.offsets, outlines.indices, firsts, open),
    turnedCells: made.reduce((sum, facets) => sum + facets.turnedCells, 0),
    flatCells: concatArrays([new Float64Array(0), ...made.map((facets) => facets.flatCells)]),
  };
}

export function countFacets({ groups, places }: Faces, face: number): number {
  let count = 0;
  for (let at = groups.starts[face]; at < groups.starts[face + 1]; at++) {
    if (places[groups.members[at]] !== NONE) count++;
  }
  return count;
}

/** Of a face's facets, or of its marks, the one that comes first, or NONE. Numbers break ties. */
export function firstOf(
  { groups, places, numbers }: Faces,
  face: number,
  kind: 'facet' | 'mark',
  ranks: ArrayLike<number> = numbers,
): number {
  let best = NONE;
  for (let at = groups.starts[face]; at < groups.starts[face + 1]; at++) {
    const cell = groups.members[at];
    if ((places[cell] === NONE) !== (kind === 'mark')) continue;
    if (best === NONE || (ranks[cell] - ranks[best] || numbers[cell] - numbers[best]) < 0)
      best = cell;
  }
  return best;
}

/** Sets the flag of each cell of a face. */
export function flagFace({ groups }: Faces, face: number, flags: Uint8Array): void {
  for (let at = groups.starts[face]; at < groups.starts[face + 1]; at++)
    flags[groups.members[at]] = 1;
}
