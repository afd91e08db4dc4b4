// Turán's code of a planar map, navigated as by Ferres, Fuentes-Sepúlveda, Gagie, He and Navarro.
//
// A tour goes round a spanning tree. It turns counter-clockwise at a vertex, follows each edge of
// the tree that it meets, and only crosses the others. A halfedge is its place in the tour.
//
//    3 ─── 2     halfedge   01 12 23 30 32 20 21 10 02 03
//    ┊  ⋰  │     kinds       1  1  1  0  1  0  1  1  0  0
//    0 ─── 1     primal      (  (  (     )     )  )         a pair is a vertex
//                dual                 [     [        ]  ]   a pair is a face or a hole
import { NONE } from '@meshpipe/core/internal';
import { NO_FACE, type Halfedge, type HalfedgeMesh } from '@meshpipe/halfedge';
import { pembBytes, type PembArrays, type PembCounts } from './arrays.js';
import { BitVector } from './bit-vector.js';
import { OPEN, Parentheses } from './parentheses.js';
import { SortedSet } from './sorted-set.js';
import type { Words } from './words.js';

const CROSSED = 0;
const IN_TREE = 1;

/** A read-only surface without handles, in under 6 bits an edge. No slot is unused. */
export interface Pemb extends HalfedgeMesh {
  /** Of its arrays, indexes included. */
  readonly byteLength: number;
}

/** A loop is a face or a hole. Vertices and loops count the roots first, and then the pairs. */
export class Embedding implements Pemb {
  readonly vertexSlots: number;
  readonly halfedgeSlots: number;
  readonly faceSlots: number;
  readonly byteLength: number;
  private readonly componentCount: number;
  private readonly kinds: BitVector;
  private readonly primal: Parentheses;
  private readonly dual: Parentheses;
  private readonly starts: SortedSet;
  private readonly holes: SortedSet;
  /** The component that was last asked for, and its halfedges. */
  private component = 0;
  private start = 0;
  private end = 0;
  /** The last twins that were found. Every rotation asks for them twice. */
  private lastAsked = NONE;
  private lastTwin = NONE;

  constructor(counts: PembCounts, arrays: PembArrays<Words>) {
    this.vertexSlots = counts.vertices;
    this.halfedgeSlots = 2 * counts.edges;
    this.faceSlots = counts.faces;
    this.byteLength = pembBytes(counts);
    this.componentCount = counts.components;
    this.kinds = new BitVector(arrays.kinds);
    this.primal = new Parentheses(arrays.primal);
    this.dual = new Parentheses(arrays.dual);
    this.starts = new SortedSet(arrays.starts);
    this.holes = new SortedSet(arrays.holes);
  }

  twin(h: Halfedge): Halfedge {
    if (h === this.lastTwin) return this.lastAsked as Halfedge;
    if (h === this.lastAsked) return this.lastTwin as Halfedge;
    const { kinds } = this;
    const kind = kinds.get(h);
    const place = kinds.rank(kind, h);
    const match = (kind === IN_TREE ? this.primal : this.dual).match(place);
    this.lastTwin = kinds.selectNear(kind, match, h, place);
    this.lastAsked = h;
    return this.lastTwin as Halfedge;
  }

  next(h: Halfedge): Halfedge {
    const twin = this.twin(h);
    this.enterComponentOf(twin);
    return this.overTree((twin === this.start ? this.end : twin) - 1);
  }

  previous(h: Halfedge): Halfedge {
    this.enterComponentOf(h);
    const after = this.overTree(h) + 1;
    return this.twin((after === this.end ? this.start : after) as Halfedge);
  }

  origin(h: Halfedge): number {
    return this.nodeAt(this.primal, this.kinds.rank(IN_TREE, h), h);
  }

  face(h: Halfedge): number {
    const face = this.holes.rankOutside(this.loop(h));
    return face === NONE ? NO_FACE : face;
  }

  /** The face or hole to the left, where the tour is once it has crossed `h` or come back. */
  loop(h: Halfedge): number {
    return this.nodeAt(this.dual, this.kinds.rank(CROSSED, this.overTree(h) + 1), h);
  }

  halfedgeOfVertex(vertex: number): Halfedge {
    if (vertex < this.componentCount) return this.starts.members.get(vertex) as Halfedge;
    const place = this.primal.bits.select(OPEN, vertex - this.componentCount);
    return (this.kinds.select(IN_TREE, place) + 1) as Halfedge;
  }

  halfedgeOfFace(face: number): Halfedge {
    const loop = this.holes.selectOutside(face);
    if (loop < this.componentCount) return this.twin(this.starts.members.get(loop) as Halfedge);
    const place = this.dual.bits.select(OPEN, loop - this.componentCount);
    return this.kinds.select(CROSSED, place) as Halfedge;
  }

  /** The twin of a halfedge of the tree, which skips the subtree between; any other itself. */
  private overTree(h: number): Halfedge {
    return this.kinds.get(h) === IN_TREE ? this.twin(h as Halfedge) : (h as Halfedge);
  }

  /** The node that is open just before `place`, in the component of `h`. */
  private nodeAt(tree: Parentheses, place: number, h: Halfedge): number {
    const opening = tree.opening(place);
    if (opening !== NONE) return this.componentCount + tree.bits.rank(OPEN, opening);
    this.enterComponentOf(h);
    return this.component;
  }

  private enterComponentOf(h: Halfedge): void {
    if (h >= this.start && h < this.end) return;
    this.component = this.starts.rank(h + 1) - 1;
    this.start = this.starts.members.get(this.component);
    this.end = this.starts.members.get(this.component + 1);
  }
}
