import { NONE } from '@meshpipe/core/internal';
import type { Homes } from './homes.js';
import { StarWalk } from './star-walk.js';
import { findStrays, type Strays } from './strays.js';
import type { TetraSvot } from './svot.js';
import type { TetraTable } from './table.js';
import {
  NO_WEDGE,
  endCorner,
  mirrorWedge,
  nextWedge,
  previousWedge,
  wedgeBetween,
  wedgeFrom,
  type Wedge,
} from './wedge.js';

/** How the tetrahedra at a face are glued: the steps from the far side's first wedge to ours. */
function rotationNumber(table: TetraTable, corner: number): number {
  const vertex = table.vertex(endCorner(wedgeFrom(corner)));
  const far = wedgeFrom(table.opposite(corner));
  if (table.vertex(endCorner(far)) === vertex) return 0;
  return table.vertex(endCorner(nextWedge(far))) === vertex ? 1 : 2;
}

/**
 * The opposites of an SVOT without its vertices: 4 references a tetrahedron. The vertex of a corner
 * is found by walking its star until a corner is some vertex's home.
 */
export class TetraSot implements TetraTable {
  readonly vertexCount: number;
  readonly tetraCount: number;
  /** Four times the opposite corner, plus the rotation number. */
  readonly entries: Int32Array;
  private readonly homes: Homes;
  private readonly strays: Strays;
  private readonly walk: StarWalk;

  /** @param sorted Oriented alike. Its two tables are not kept. */
  constructor(sorted: TetraSvot) {
    this.vertexCount = sorted.vertexCount;
    this.tetraCount = sorted.tetraCount;
    this.entries = sorted.opposites.map((far, corner) => 4 * far + rotationNumber(sorted, corner));
    this.homes = sorted.homes;
    this.strays = findStrays(sorted);
    this.walk = new StarWalk(this);
  }

  get byteLength(): number {
    return this.entries.byteLength + this.homes.orphanCorners.byteLength + this.strays.byteLength;
  }

  /** The tetrahedra that the last call of `vertex` visited. */
  get lastVisits(): number {
    return this.walk.visited;
  }

  vertex(corner: number): number {
    let least = corner;
    for (let at = this.walk.start(corner); at !== NONE; at = this.walk.next()) {
      const vertex = this.homes.vertexAt(at);
      if (vertex !== NONE) return vertex;
      if (at < least) least = at;
    }
    return this.strays.vertexAt(least);
  }

  opposite(corner: number): number {
    return this.entries[corner] >> 2;
  }

  oppositeWedge(wedge: Wedge): Wedge {
    if (wedge === NO_WEDGE) return NO_WEDGE;
    const end = endCorner(wedge);
    const tip = this.entries[end] >> 2;
    if (tip === end) return NO_WEDGE;
    // These two wedges end at one vertex of the shared face, which the two sides turn opposite ways.
    const near = wedgeFrom(end);
    let far = wedgeFrom(tip);
    for (let turns = this.entries[end] & 3; turns > 0; turns--) far = nextWedge(far);
    const wanted = mirrorWedge(wedge);
    if (wanted !== near) far = wanted === nextWedge(near) ? previousWedge(far) : nextWedge(far);
    return wedgeBetween(endCorner(far), tip);
  }

  cornerOf(vertex: number): number {
    return this.homes.cornerOf(vertex);
  }

  strayCornersOf(vertex: number): Uint32Array {
    return this.strays.cornersOf(vertex);
  }
}
