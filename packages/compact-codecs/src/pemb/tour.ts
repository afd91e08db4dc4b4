// From rotations to the bits of a PEMB. Nothing recurses: a tree may be as deep as it is large.
import { Growable } from '@meshpipe/core/internal';
import type { PembCounts, PembValues } from './arrays.js';
import { BitWriter } from './bit-vector.js';
import { CLOSE, OPEN, indexParentheses } from './parentheses.js';
import type { Rotations } from './rotations.js';

/** A spanning tree of each component. */
export interface Forest {
  /** The halfedge at which each tour starts. */
  readonly roots: Int32Array;
  /** 1 for both halves of an edge of a tree. */
  readonly inTree: Uint8Array;
}

/** A PEMB's arrays, and the halfedges of the rotations that its elements stand for. */
export interface Tour {
  readonly counts: PembCounts;
  readonly values: PembValues;
  readonly ofHalfedges: Int32Array;
  /** One that starts at each vertex. */
  readonly ofVertices: Int32Array;
  /** The first of each face. */
  readonly ofFaces: Int32Array;
  /** The roots of the components with handles. If there is one, the arrays are of no use. */
  readonly unfit: number[];
}

function markRing(turns: Int32Array, first: number, isReached: Uint8Array): void {
  for (let h = first; !isReached[h]; h = turns[h]) isReached[h] = 1;
}

/** Most subtrees of such a tree are small, so most twins are near each other in the tour. */
export function breadthFirstForest({ twins, turns }: Rotations): Forest {
  const [inTree, isReached] = [new Uint8Array(twins.length), new Uint8Array(twins.length)];
  const roots = new Growable(new Int32Array(16));
  // A vertex has two halfedges or more.
  const queue = new Int32Array(twins.length / 2);
  for (let root = isReached.indexOf(0); root >= 0; root = isReached.indexOf(0, root)) {
    roots.push(root);
    markRing(turns, root, isReached);
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      let h = queue[head];
      do {
        const twin = twins[h];
        if (!isReached[twin]) {
          markRing(turns, twin, isReached);
          inTree[h] = inTree[twin] = 1;
          queue[tail++] = twin;
        }
        h = turns[h];
      } while (h !== queue[head]);
    }
  }
  return { roots: roots.view(), inTree };
}

class TourWriter {
  readonly kinds: BitWriter;
  readonly primal: BitWriter;
  readonly dual: BitWriter;
  readonly ofHalfedges: Int32Array;
  readonly ofVertices = new Growable(new Int32Array(64));
  readonly ofLoops = new Growable(new Int32Array(64));
  private readonly rotations: Rotations;
  private readonly inTree: Uint8Array;
  private readonly isMet: Uint8Array;
  /** The crossed edges whose other half is still to come. */
  private readonly pending = new Growable(new Int32Array(64));

  constructor(rotations: Rotations, { roots, inTree }: Forest) {
    const { length } = inTree;
    [this.kinds, this.primal, this.dual] = [0, 1, 2].map(() => new BitWriter(length));
    this.ofHalfedges = new Int32Array(length);
    this.rotations = rotations;
    this.inTree = inTree;
    this.isMet = new Uint8Array(length);
    this.ofVertices.append(roots);
    this.ofLoops.append(roots.map((root) => rotations.twins[root]));
  }

  /** @returns Whether the crossed edges nest, which is so exactly when V − E + F = 2. */
  goRound(root: number): boolean {
    const { inTree, isMet, pending } = this;
    const { twins, turns } = this.rotations;
    let doNest = true;
    let h = root;
    do {
      const twin = twins[h];
      const half = isMet[twin] ? CLOSE : OPEN;
      isMet[h] = 1;
      this.ofHalfedges[this.kinds.length] = h;
      this.kinds.push(inTree[h]);
      if (inTree[h]) {
        this.primal.push(half);
        if (half === OPEN) this.ofVertices.push(twin);
        h = turns[twin];
      } else {
        this.dual.push(half);
        if (half === OPEN) {
          this.ofLoops.push(h);
          pending.push(h);
        } else if (pending.values[--pending.length] !== twin) doNest = false;
        h = turns[h];
      }
    } while (h !== root);
    return doNest;
  }
}

export function takeTour(rotations: Rotations, forest = breadthFirstForest(rotations)): Tour {
  const writer = new TourWriter(rotations, forest);
  const starts = new Int32Array(forest.roots.length + 1);
  const unfit: number[] = [];
  forest.roots.forEach((root, component) => {
    if (!writer.goRound(root)) unfit.push(root);
    starts[component + 1] = writer.kinds.length;
  });
  const [ofVertices, ofLoops] = [writer.ofVertices.view(), writer.ofLoops.view()];
  const [holes, ofFaces] = [0, 1].map(() => new Growable(new Int32Array(64)));
  for (let loop = 0; loop < ofLoops.length; loop++) {
    if (ofLoops[loop] < rotations.firstOuter) ofFaces.push(ofLoops[loop]);
    else holes.push(loop);
  }
  return {
    counts: {
      vertices: ofVertices.length,
      edges: rotations.twins.length / 2,
      faces: ofFaces.length,
      holes: holes.length,
      components: forest.roots.length,
    },
    values: {
      kinds: writer.kinds.finish(),
      primal: indexParentheses(writer.primal.finish()),
      dual: indexParentheses(writer.dual.finish()),
      starts,
      holes: holes.view().slice(),
    },
    ofHalfedges: writer.ofHalfedges,
    ofVertices,
    ofFaces: ofFaces.view(),
    unfit,
  };
}
