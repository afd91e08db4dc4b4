import { withCapacity } from '@meshpipe/core/internal';
import { clockwise, type Halfedge } from '@meshpipe/halfedge';
import { FRONTIER, isBefore, type Labelled } from './edge-classes.js';

const FIRST_CAPACITY = 256;
const SLOTS_PER_PLACE = 4;

/** The frontier that `h` is, or else the first one clockwise of it round its origin. */
function turnToFrontier({ mesh, classes }: Labelled, h: Halfedge): Halfedge {
  let turned = h;
  while (!(classes[turned] & FRONTIER)) turned = clockwise(mesh, turned);
  return turned;
}

/** The first place whose vertex came before, or 0. The slots of earlier walks count as free. */
function findRepeat(vertices: Int32Array, length: number, met: Int32Array, walk: number): number {
  const mask = met.length - 2;
  for (let place = 0; place < length; place++) {
    const vertex = vertices[place];
    let slot = (Math.imul(vertex, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
    for (; met[slot] === walk; slot = (slot + 2) & mask) if (met[slot + 1] === vertex) return place;
    met[slot] = walk;
    met[slot + 1] = vertex;
  }
  return 0;
}

/**
 * The way round one piece: triangles that are joined across edges that are no frontiers. A piece
 * of k triangles has k + 2 sides, and is a simple polygon exactly when no vertex comes twice.
 */
export class Walk {
  /** Halfedges in the piece, counter-clockwise, and the vertex that each starts at. */
  sides = new Int32Array(FIRST_CAPACITY);
  vertices = new Int32Array(FIRST_CAPACITY);
  length = 0;
  /** The first place whose vertex came before, or 0 if the piece is simple. */
  firstRepeat = 0;
  private readonly labelled: Labelled;
  /** The x at each place, fetched during the walk so that the two wait for memory together. */
  private xs = new Float64Array(FIRST_CAPACITY);
  /**
   * A hash set of the walk's vertices: pairs of a walk's number and a vertex, at most a quarter
   * full. A slot for each vertex of the mesh would miss the cache at every step.
   */
  private met = new Int32Array(2 * SLOTS_PER_PLACE * FIRST_CAPACITY);
  private walkCount = 0;

  constructor(labelled: Labelled) {
    this.labelled = labelled;
  }

  /** Walks round the piece that holds `start`. */
  goRound(start: Halfedge): void {
    const first = turnToFrontier(this.labelled, start);
    while (!this.fitsFrom(first)) {
      const needed = this.sides.length + 1;
      this.sides = withCapacity(this.sides, needed);
      this.vertices = withCapacity(this.vertices, needed);
      this.xs = withCapacity(this.xs, needed);
      this.met = new Int32Array(2 * SLOTS_PER_PLACE * this.sides.length);
    }
    this.firstRepeat = findRepeat(this.vertices, this.length, this.met, ++this.walkCount);
  }

  get isSimple(): boolean {
    return this.firstRepeat === 0;
  }

  /** The side that ends where the one at `place` starts. */
  sideBefore(place: number): Halfedge {
    return this.sides[(place || this.length) - 1] as Halfedge;
  }

  /** Whether the walk turns back at `place`: its vertex has no other frontier. */
  isTip(place: number): boolean {
    const { vertices, length } = this;
    return vertices[(place || length) - 1] === vertices[(place + 1) % length];
  }

  /** The place of the least vertex, by x and then y. */
  leastPlace(): number {
    const { vertices, xs, length } = this;
    const { positions } = this.labelled;
    let least = 0;
    for (let place = 1; place < length; place++) {
      if (xs[place] > xs[least]) continue;
      const isTie = xs[place] === xs[least];
      if (!isTie || isBefore(positions, vertices[place], vertices[least])) least = place;
    }
    return least;
  }

  /** Walks, unless the arrays turn out too short. */
  private fitsFrom(first: Halfedge): boolean {
    const { labelled, sides, vertices, xs } = this;
    const { mesh, positions } = labelled;
    let length = 0;
    // It ends at the first halfedge: a pinched piece passes the first vertex on its way.
    let h = first;
    do {
      if (length === sides.length) return false;
      const vertex = mesh.origin(h);
      vertices[length] = vertex;
      xs[length] = positions[3 * vertex];
      sides[length++] = h;
      h = turnToFrontier(labelled, mesh.next(h));
    } while (h !== first);
    this.length = length;
    return true;
  }
}
