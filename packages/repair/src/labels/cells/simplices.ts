import { NONE, withCapacity } from '@meshpipe/core/internal';

/** What lies across a facet that three cells or more have. */
export const CROWDED = -2;
const UNKNOWN = -3;

/**
 * Triangles or tetrahedra, in any orientation and of any topology. Cell `c` owns the corners from
 * `size * c` on, and a facet has the number of the corner opposite. Neighbours are found when
 * first asked for, so that the cost follows the part of the mesh that is looked at.
 */
export class Simplices {
  /** The corners of a cell: 3 or 4. */
  readonly size: number;
  xyz: Float64Array;
  /** The vertex at each corner. */
  corners: Int32Array;
  vertexCount: number;
  /** With those that are detached. */
  cellCount: number;
  /** The corners at a vertex form a list that ends in NONE. */
  firstCorner: Int32Array;
  nextCorner: Int32Array;
  private degrees: Int32Array;
  private opposites: Int32Array;

  constructor(positions: ArrayLike<number>, indices: ArrayLike<number>, size: number) {
    this.size = size;
    this.xyz = new Float64Array(positions);
    this.corners = new Int32Array(indices);
    this.vertexCount = positions.length / 3;
    this.cellCount = indices.length / size;
    this.firstCorner = new Int32Array(this.vertexCount).fill(NONE);
    this.degrees = new Int32Array(this.vertexCount);
    this.nextCorner = new Int32Array(indices.length);
    this.opposites = new Int32Array(indices.length);
    for (let cell = this.cellCount - 1; cell >= 0; cell--) this.attach(cell);
  }

  cellOf(corner: number): number {
    return (corner / this.size) | 0;
  }

  /** The corner of `cell` at `vertex`, or NONE. */
  cornerAt(cell: number, vertex: number): number {
    const { corners, size } = this;
    for (let corner = size * cell; corner < size * (cell + 1); corner++) {
      if (corners[corner] === vertex) return corner;
    }
    return NONE;
  }

  verticesOf(cell: number): Int32Array {
    return this.corners.subarray(this.size * cell, this.size * (cell + 1));
  }

  cellsAt(vertex: number): number[] {
    const cells: number[] = [];
    for (let at = this.firstCorner[vertex]; at !== NONE; at = this.nextCorner[at]) {
      cells.push(this.cellOf(at));
    }
    return cells;
  }

  /** The same facet in the other cell, NONE on the boundary, or CROWDED. */
  opposite(facet: number): number {
    const known = this.opposites[facet];
    if (known !== UNKNOWN) return known;
    const found = this.findOpposite(facet);
    this.opposites[facet] = found;
    if (found >= 0) this.opposites[found] = facet;
    return found;
  }

  /** The cell across a facet, or NONE. */
  neighbor(facet: number): number {
    const opposite = this.opposite(facet);
    return opposite < 0 ? NONE : this.cellOf(opposite);
  }

  addVertex(x: number, y: number, z: number): number {
    const vertex = this.vertexCount++;
    this.xyz = withCapacity(this.xyz, 3 * this.vertexCount);
    this.firstCorner = withCapacity(this.firstCorner, this.vertexCount);
    this.degrees = withCapacity(this.degrees, this.vertexCount);
    this.xyz.set([x, y, z], 3 * vertex);
    this.firstCorner[vertex] = NONE;
    return vertex;
  }

  /** Adds the cell that joins `facet` to `apex`, with its corners in the order of the facet's. */
  addCone(facet: number, apex: number): number {
    const { size } = this;
    const cell = this.cellCount++;
    this.corners = withCapacity(this.corners, size * this.cellCount);
    this.nextCorner = withCapacity(this.nextCorner, size * this.cellCount);
    this.opposites = withCapacity(this.opposites, size * this.cellCount);
    this.corners.set(this.verticesOf(this.cellOf(facet)), size * cell);
    this.corners[size * cell + (facet % size)] = apex;
    this.attach(cell);
    return cell;
  }

  attach(cell: number): void {
    const { corners, firstCorner, nextCorner, size } = this;
    for (let corner = size * cell; corner < size * (cell + 1); corner++) {
      const vertex = corners[corner];
      nextCorner[corner] = firstCorner[vertex];
      firstCorner[vertex] = corner;
      this.degrees[vertex]++;
      this.opposites[corner] = UNKNOWN;
    }
  }

  /** Takes a cell out. Ask for no neighbour until others have filled its place. */
  detach(cell: number): void {
    const { corners, firstCorner, nextCorner, opposites, size } = this;
    for (let corner = size * cell; corner < size * (cell + 1); corner++) {
      if (opposites[corner] >= 0) opposites[opposites[corner]] = UNKNOWN;
      const vertex = corners[corner];
      this.degrees[vertex]--;
      let before = firstCorner[vertex];
      if (before === corner) {
        firstCorner[vertex] = nextCorner[corner];
        continue;
      }
      while (nextCorner[before] !== corner) before = nextCorner[before];
      nextCorner[before] = nextCorner[corner];
    }
  }

  /** Searches the cells at whichever vertex of the facet has the fewest. */
  private findOpposite(facet: number): number {
    const { corners, nextCorner, degrees, size } = this;
    const first = facet - (facet % size);
    const a = corners[first + ((facet + 1) % size)];
    const b = corners[first + ((facet + 2) % size)];
    const c = size === 3 ? a : corners[first + ((facet + 3) % size)];
    let hub = degrees[b] < degrees[a] ? b : a;
    if (degrees[c] < degrees[hub]) hub = c;
    let found = NONE;
    for (let at = this.firstCorner[hub]; at !== NONE; at = nextCorner[at]) {
      const start = at - (at % size);
      if (start === first) continue;
      let apex = NONE;
      let matched = 0;
      for (let corner = start; corner < start + size; corner++) {
        const vertex = corners[corner];
        const bits = (vertex === a ? 1 : 0) | (vertex === b ? 2 : 0) | (vertex === c ? 4 : 0);
        if (bits === 0) apex = corner;
        matched |= bits;
      }
      if (matched !== 7) continue;
      if (found !== NONE || apex === NONE) return CROWDED;
      found = apex;
    }
    return found;
  }
}
