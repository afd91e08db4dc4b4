// Clipping after Sorgente, Biasotti and Spagnuolo, "A Geometric Approach for Computing the Kernel
// of a Polyhedron". Each edge is cut once, and the cap is chained from the cut edges.
import { NONE, SOLID_FACES, withCapacity } from '@meshpipe/core/internal';

/** Loops of vertices, counter-clockwise seen from outside. */
class Faces {
  count = 0;
  cornerCount = 0;
  corners = new Uint32Array(256);
  /** Face `f` has `corners[offsets[f]]` up to `corners[offsets[f + 1]]`. */
  offsets = new Uint32Array(64);

  clear(): void {
    this.count = this.cornerCount = 0;
  }

  addCorner(vertex: number): void {
    if (this.cornerCount === this.corners.length) {
      this.corners = withCapacity(this.corners, this.cornerCount + 1);
    }
    this.corners[this.cornerCount++] = vertex;
  }

  /** Ends the face of the corners added since the last one. Fewer than three are taken back. */
  close(): void {
    if (this.cornerCount - this.offsets[this.count] < 3) {
      this.cornerCount = this.offsets[this.count];
    } else {
      this.offsets = withCapacity(this.offsets, this.count + 2);
      this.offsets[++this.count] = this.cornerCount;
    }
  }
}

/** A short list of pairs of vertices, searched in full. */
class Pairs {
  count = 0;
  values = new Uint32Array(64);

  add(first: number, second: number): void {
    this.values = withCapacity(this.values, 2 * this.count + 2);
    this.values[2 * this.count] = first;
    this.values[2 * this.count++ + 1] = second;
  }

  /** The place of a pair, or NONE. A `second` of NONE matches any. */
  find(first: number, second: number): number {
    const { values } = this;
    for (let i = 0; i < this.count; i++) {
      if (values[2 * i] === first && (second === NONE || values[2 * i + 1] === second)) return i;
    }
    return NONE;
  }

  /** @returns The second vertex of the pair. The last pair takes its place. */
  remove(place: number): number {
    const second = this.values[2 * place + 1];
    this.count--;
    this.values.copyWithin(2 * place, 2 * this.count, 2 * this.count + 2);
    return second;
  }
}

/**
 * A convex polyhedron that planes cut down. Its arrays are used again, so one serves many cells.
 * A cut point depends on its edge and the plane alone: two cells that share an edge get its bits.
 */
export class ConvexPolyhedron {
  /** x, y, z of each vertex. Those that were cut off stay, and no face uses them. */
  points = new Float64Array(192);
  vertexCount = 0;
  faces = new Faces();
  private spare = new Faces();
  /** Of each vertex over the current plane; 0 within the tolerance. */
  private heights = new Float64Array(64);
  /** The kept and the lost end of each cut edge, in the order of the new vertices. */
  private readonly cuts = new Pairs();
  /** The edges that the cap must have. */
  private readonly rim = new Pairs();

  get isEmpty(): boolean {
    return this.faces.count === 0;
  }

  clear(): void {
    this.vertexCount = 0;
    this.faces.clear();
  }

  addVertex(x: number, y: number, z: number): number {
    const at = 3 * this.vertexCount;
    if (at + 3 > this.points.length) this.points = withCapacity(this.points, at + 3);
    this.points[at] = x;
    this.points[at + 1] = y;
    this.points[at + 2] = z;
    return this.vertexCount++;
  }

  /** @param box The least x, y and z, and then the greatest. */
  setBox(box: ArrayLike<number>): void {
    this.clear();
    for (let corner = 0; corner < 8; corner++) {
      // A hexahedron's corners go round the bottom, and then round the top.
      this.addVertex(
        box[(corner + 1) & 2 ? 3 : 0],
        box[corner & 2 ? 4 : 1],
        box[corner & 4 ? 5 : 2],
      );
    }
    for (const face of SOLID_FACES.hexahedron) {
      for (const corner of face) this.faces.addCorner(corner);
      this.faces.close();
    }
  }

  /**
   * Keeps the part where normal · point <= offset. A part with no volume is empty.
   * @param tolerance A vertex this near to the plane is on it.
   */
  clip(nx: number, ny: number, nz: number, offset: number, tolerance: number): void {
    const heights = (this.heights = withCapacity(this.heights, this.vertexCount));
    const { points, faces } = this;
    let isCut = false;
    let isLeft = false;
    for (let corner = 0; corner < faces.cornerCount; corner++) {
      const vertex = faces.corners[corner];
      const at = 3 * vertex;
      const height = nx * points[at] + ny * points[at + 1] + nz * points[at + 2] - offset;
      heights[vertex] = Math.abs(height) > tolerance ? height : 0;
      isCut ||= height > tolerance;
      isLeft ||= height < -tolerance;
    }
    if (!isLeft) this.clear();
    else if (isCut) this.cut();
  }

  volume(): number {
    const { points } = this;
    const { corners, offsets, count } = this.faces;
    const apex = 3 * corners[0];
    let sum = 0;
    for (let face = 0; face < count; face++) {
      const first = 3 * corners[offsets[face]];
      for (let corner = offsets[face] + 2; corner < offsets[face + 1]; corner++) {
        sum += tripleProduct(points, apex, first, 3 * corners[corner - 1], 3 * corners[corner]);
      }
    }
    return sum / 6;
  }

  private cut(): void {
    const { faces, spare, cuts, rim } = this;
    cuts.count = rim.count = 0;
    spare.clear();
    for (let face = 0; face < faces.count; face++) {
      this.cutFace(faces.offsets[face], faces.offsets[face + 1]);
    }
    // Rounding may leave a polyhedron not quite convex, and its cap in several loops.
    while (rim.count > 0) {
      const first = rim.values[0];
      for (let edge = 0, vertex = first; edge !== NONE;) {
        spare.addCorner(vertex);
        vertex = rim.remove(edge);
        edge = vertex === first ? NONE : rim.find(vertex, NONE);
      }
      spare.close();
    }
    this.faces = spare;
    this.spare = faces;
  }

  private cutFace(start: number, end: number): void {
    const { heights, spare } = this;
    const { corners } = this.faces;
    const first = spare.cornerCount;
    let isLeft = false;
    for (let corner = start; corner < end; corner++) {
      const from = corners[corner];
      const to = corners[corner + 1 < end ? corner + 1 : start];
      isLeft ||= heights[from] < 0;
      if (heights[from] <= 0) spare.addCorner(from);
      if (heights[from] < 0 && heights[to] > 0) spare.addCorner(this.cutEdge(from, to));
      if (heights[from] > 0 && heights[to] < 0) spare.addCorner(this.cutEdge(to, from));
    }
    if (!isLeft) spare.cornerCount = first;
    spare.close();
    for (let corner = first; corner < spare.cornerCount; corner++) {
      const next = corner + 1 < spare.cornerCount ? corner + 1 : first;
      this.noteEdge(spare.corners[corner], spare.corners[next]);
    }
  }

  /** An edge in the plane borders the cap, unless a second kept face has it too. */
  private noteEdge(from: number, to: number): void {
    if (!this.isOnPlane(from) || !this.isOnPlane(to)) return;
    const twin = this.rim.find(from, to);
    if (twin === NONE) this.rim.add(to, from);
    else this.rim.remove(twin);
  }

  private isOnPlane(vertex: number): boolean {
    return vertex >= this.vertexCount - this.cuts.count || this.heights[vertex] === 0;
  }

  private cutEdge(kept: number, lost: number): number {
    const { points, heights, cuts } = this;
    const known = cuts.find(kept, lost);
    if (known !== NONE) return this.vertexCount - cuts.count + known;
    cuts.add(kept, lost);
    const share = heights[kept] / (heights[kept] - heights[lost]);
    const a = 3 * kept;
    const b = 3 * lost;
    return this.addVertex(
      points[a] + share * (points[b] - points[a]),
      points[a + 1] + share * (points[b + 1] - points[a + 1]),
      points[a + 2] + share * (points[b + 2] - points[a + 2]),
    );
  }
}

/** Six times the signed volume of the tetrahedron whose corners start at these places. */
function tripleProduct(xyz: Float64Array, apex: number, a: number, b: number, c: number): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const cross =
      (xyz[b + j] - xyz[apex + j]) * (xyz[c + k] - xyz[apex + k]) -
      (xyz[b + k] - xyz[apex + k]) * (xyz[c + j] - xyz[apex + j]);
    sum += (xyz[a + i] - xyz[apex + i]) * cross;
  }
  return sum;
}
