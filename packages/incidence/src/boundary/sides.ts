// A side is a face as one cell has it: a polygon of a solid, an edge of a face or an end of a line.
// Most sides meet one other within their block and concern nobody else. They are dropped here,
// before any attribute is copied for them.
import {
  Growable,
  NONE,
  SOLID_FACES,
  dimensionOf,
  gatherRows,
  groupIndices,
  indicesWhere,
  type CellBlock,
  type TypedArray,
} from '@meshpipe/core/internal';
import { tryOpposites } from '@meshpipe/corner-table/internal';
import { localEntities } from '../tables/local-entities.js';
import { keysOf, numberRows, rowOfEach, selectRows } from '../tables/rows.js';

export interface Sides {
  /** The cell of each side, and which of that cell's sides it is. */
  readonly cells: Uint32Array;
  readonly places: Uint32Array;
  /** Side `s` has the block's corners `corners[offsets[s]]` up to `corners[offsets[s + 1]]`. */
  readonly offsets: Uint32Array;
  readonly corners: Uint32Array;
}

/** What keeps two sides that have met. */
export interface Interest {
  /** 1 for each vertex that a cell outside the block may have. A side is kept if all its are. */
  readonly isWatched: Uint8Array;
  /** 1 for each cell that keeps all its sides. */
  readonly isFlat?: Uint8Array;
  /** Of each cell. Sides are kept between different ones. */
  readonly materials?: TypedArray;
}

export function areAllFlagged(
  flags: Uint8Array,
  vertices: ArrayLike<number>,
  start: number,
  end: number,
): boolean {
  for (let at = start; at < end; at++) if (!flags[vertices[at]]) return false;
  return true;
}

function isTelling({ isFlat, materials }: Interest, a: number, b: number): boolean {
  if (isFlat && (isFlat[a] || isFlat[b])) return true;
  return materials !== undefined && materials[a] !== materials[b];
}

/** For each face of a tetrahedron, the corner that it lacks. */
const CORNER_ACROSS = Uint8Array.of(2, 0, 1, 3);

/** Four times the cell plus the place, for each side that is kept. */
function keptTetraSides(indices: Uint32Array, opposites: Int32Array, interest: Interest) {
  const { isWatched } = interest;
  const kept = new Growable(new Uint32Array(1024));
  for (let side = 0; side < indices.length; side++) {
    const corner = (side & ~3) + CORNER_ACROSS[side & 3];
    const far = opposites[corner];
    const watched =
      isWatched[indices[corner ^ 1]] &
      isWatched[indices[corner ^ 2]] &
      isWatched[indices[corner ^ 3]];
    if (far === corner || watched || isTelling(interest, corner >> 2, far >> 2)) kept.push(side);
  }
  return kept.view();
}

function describeTetraSides(kept: Uint32Array, { cells, places, offsets, corners }: Sides): void {
  for (let i = 0; i < kept.length; i++) {
    const face = SOLID_FACES.tetra[kept[i] & 3];
    for (let k = 0; k < 3; k++) corners[3 * i + k] = (kept[i] & ~3) + face[k];
    offsets[i + 1] = 3 * (i + 1);
    cells[i] = kept[i] >> 2;
    places[i] = kept[i] & 3;
  }
}

function tetraSides(indices: Uint32Array, opposites: Int32Array, interest: Interest): Sides {
  const kept = keptTetraSides(indices, opposites, interest);
  const sides = {
    cells: new Uint32Array(kept.length),
    places: new Uint32Array(kept.length),
    offsets: new Uint32Array(kept.length + 1),
    corners: new Uint32Array(3 * kept.length),
  };
  describeTetraSides(kept, sides);
  return sides;
}

/**
 * Every side, without its edges of no length: a hexahedron that is collapsed to a wedge must meet
 * its neighbours in triangles.
 */
function allSides(block: CellBlock): Sides {
  const dimension = dimensionOf(block.type) - 1;
  const { starts, rows, corners } = localEntities({ cells: block, dimension });
  const cells = rowOfEach(starts);
  const places = new Uint32Array(cells.length);
  const offsets = new Uint32Array(cells.length + 1);
  const kept = new Uint32Array(corners.length);
  for (let side = 0, count = 0; side < cells.length; side++) {
    const start = rows.offsets[side];
    const end = rows.offsets[side + 1];
    for (let at = start; at < end; at++) {
      const next = at + 1 < end ? at + 1 : start;
      if (next === at || rows.indices[next] !== rows.indices[at]) kept[count++] = corners[at];
    }
    places[side] = side - starts[cells[side]];
    offsets[side + 1] = count;
  }
  return { cells, places, offsets, corners: kept.subarray(0, offsets[cells.length]) };
}

function generalSides(block: CellBlock, interest: Interest): Sides {
  const { cells, places, offsets, corners } = allSides(block);
  const indices = gatherRows(block.indices, 1, corners);
  const { numbers, firsts } = numberRows(keysOf({ offsets, indices }));
  const { starts, members } = groupIndices(numbers, firsts.length);
  const leastCorners = dimensionOf(block.type);
  const isKept = new Uint8Array(cells.length);
  for (let face = 0; face < firsts.length; face++) {
    const start = offsets[firsts[face]];
    const end = offsets[firsts[face] + 1];
    if (end - start < leastCorners) continue;
    let count = 0;
    let last = NONE;
    let beforeLast = NONE;
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      // A cell that has a face twice, along a slit or because it is collapsed, lies on both sides.
      if (at + 1 < starts[face + 1] && cells[members[at]] === cells[members[at + 1]]) {
        at++;
        continue;
      }
      beforeLast = last;
      last = members[at];
      isKept[last] = 1;
      count++;
    }
    if (count !== 2 || isTelling(interest, cells[last], cells[beforeLast])) continue;
    if (!areAllFlagged(interest.isWatched, indices, start, end))
      isKept[last] = isKept[beforeLast] = 0;
  }
  const kept = indicesWhere(isKept);
  const rows = selectRows({ offsets, indices: corners }, kept);
  return {
    cells: gatherRows(cells, 1, kept),
    places: gatherRows(places, 1, kept),
    offsets: rows.offsets,
    corners: rows.indices,
  };
}

/** The sides of a block that are single, or of interest although they have met. */
export function exposedSides(block: CellBlock, interest: Interest): Sides {
  const { type, indices } = block;
  const opposites = type === 'tetra' && tryOpposites(indices, interest.isWatched.length);
  return opposites ? tetraSides(indices, opposites, interest) : generalSides(block, interest);
}
