import {
  KeyIndex,
  NONE,
  concatCells,
  countVertices,
  createBlock,
  groupIndices,
  membersOf,
  type Cells,
  type Groups,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';
import { findTwins } from '@meshpipe/directed-edge/internal';
import { isFaceBlock, sidesOf, type Sides } from '@meshpipe/topology/internal';
import { addNormal, angleAt, comparePoints, dot, normalize } from './vectors.js';

function invert(next: Int32Array): Int32Array {
  const previous = new Int32Array(next.length);
  for (let corner = 0; corner < next.length; corner++) previous[next[corner]] = corner;
  return previous;
}

/** Takes out of their rings the corners that repeat a vertex, and the rings that are mere edges. */
function skipCollapsed(origins: Int32Array, next: Int32Array, previous: Int32Array): void {
  for (let corner = 0; corner < origins.length; corner++) {
    const after = next[corner];
    if (origins[corner] !== origins[after] || origins[corner] === NONE) continue;
    const before = previous[corner];
    next[before] = after;
    previous[after] = before;
    origins[corner] = NONE;
    if (next[after] === before) origins[before] = origins[after] = NONE;
  }
}

function withoutTwin(origins: Int32Array, twins: Int32Array): number[] {
  const corners: number[] = [];
  for (let corner = 0; corner < twins.length; corner++) {
    if (twins[corner] === NONE && origins[corner] !== NONE) corners.push(corner);
  }
  return corners;
}

/**
 * The faces of a mesh, of all types, as rings of corners. A corner also names the edge that starts
 * at it. Corners are counted through the blocks of faces in their order.
 */
export class Faces {
  readonly positions: Positions;
  readonly vertexCount: number;
  /** The blocks of faces end to end, for their attributes. */
  readonly cells: Cells;
  /** As the cells list them, with no corner left out. */
  readonly sides: Sides;
  /** NONE for a corner that is in no ring. */
  readonly origins: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** NONE unless two corners alone run along the edge, in opposite directions. */
  readonly twins: Int32Array;
  /** The edges of exactly one face, ascending. */
  readonly borders: Uint32Array;
  private readonly numbers: Float64Array | undefined;
  private knownStars: Groups | undefined;
  private readonly normals = new Map<number, Float64Array>();

  constructor(mesh: Mesh) {
    const blocks = mesh.cells.filter(isFaceBlock);
    if (blocks.length === 0) blocks.push(createBlock('triangle', []));
    this.positions = mesh.positions;
    this.numbers = mesh.vertexNumbers;
    this.vertexCount = countVertices(mesh);
    this.cells = concatCells(blocks);
    this.sides = sidesOf({ ...mesh, cells: blocks });
    this.origins = new Int32Array(this.sides.origins);
    this.next = new Int32Array(this.sides.next);
    this.previous = invert(this.next);
    skipCollapsed(this.origins, this.next, this.previous);
    this.twins = findTwins(this.origins, this, this.vertexCount);
    this.borders = this.findBorders();
  }

  target(corner: number): number {
    return this.origins[this.next[corner]];
  }

  /** The vertex before the corner's. */
  source(corner: number): number {
    return this.origins[this.previous[corner]];
  }

  faceOf(corner: number): number {
    return this.sides.cellOf[corner];
  }

  /** An order of the vertices that is the same in every chunk. */
  compare(a: number, b: number): number {
    const { positions, numbers } = this;
    return comparePoints(positions, a, b) || (numbers ? numbers[a] - numbers[b] : a - b);
  }

  /** The corners at each vertex, those in no ring among them. */
  stars(): Groups {
    return (this.knownStars ??= groupIndices(this.sides.origins, this.vertexCount));
  }

  /** The corners at a vertex, in an order that no chunk changes, so that sums keep their bits. */
  cornersAt(vertex: number): number[] {
    const corners: number[] = [];
    for (const corner of membersOf(this.stars(), vertex)) {
      if (this.origins[corner] !== NONE) corners.push(corner);
    }
    return corners.sort((a, b) => this.compare(this.target(a), this.target(b)));
  }

  /** The unit normal of a corner's face; NaN if that has no area. */
  normalAt(corner: number): Float64Array {
    const { starts, cellOf, origins } = this.sides;
    const face = cellOf[corner];
    const known = this.normals.get(face);
    if (known) return known;
    const normal = new Float64Array(3);
    const hub = origins[starts[face]];
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      if (this.origins[at] === NONE) continue;
      addNormal(this.positions, hub, this.origins[at], this.target(at), normal);
    }
    if (!this.isTriangle(corner)) this.normals.set(face, normal);
    return normalize(normal);
  }

  /** The angle inside the face, up to 2π. */
  angleAt(corner: number): number {
    const [tip, after, before] = [this.origins[corner], this.target(corner), this.source(corner)];
    const angle = angleAt(this.positions, tip, after, before);
    if (this.isTriangle(corner)) return angle;
    const turn = new Float64Array(3);
    addNormal(this.positions, tip, after, before, turn);
    return dot(turn, 0, this.normalAt(corner), 0) < 0 ? 2 * Math.PI - angle : angle;
  }

  isTriangle(corner: number): boolean {
    const { starts, cellOf } = this.sides;
    return starts[cellOf[corner] + 1] - starts[cellOf[corner]] === 3;
  }

  /** An edge with no twin may also have three faces, or two that clash. */
  private findBorders(): Uint32Array {
    const lonely = Uint32Array.from(withoutTwin(this.origins, this.twins));
    const edges = new KeyIndex(lonely.length);
    const faceCounts = new Uint32Array(lonely.length);
    const edgeOf = lonely.map((corner) => {
      const [a, b] = [this.origins[corner], this.target(corner)];
      const edge = edges.add(Math.min(a, b) * this.vertexCount + Math.max(a, b));
      faceCounts[edge]++;
      return edge;
    });
    return lonely.filter((_, i) => faceCounts[edgeOf[i]] === 1);
  }
}
