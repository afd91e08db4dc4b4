import { Growable } from '@meshpipe/core/internal';
import { faceOf, firstHalfedge, next, previous } from '@meshpipe/directed-edge';
import { findTwins } from '@meshpipe/directed-edge/internal';
import { NO_FACE, NO_HALFEDGE, type Halfedge, type HalfedgeMesh } from './halfedge-mesh.js';

/**
 * Triangles as a read-only `HalfedgeMesh`, in plain arrays: 12 bytes a face beyond the indices.
 *
 * - Face f owns halfedges 3f, 3f + 1 and 3f + 2, so a halfedge is also the corner it starts at.
 *   Those outside the borders follow.
 * - Two triangles are neighbours when they alone run along an edge, in opposite directions. Every
 *   other edge is a border, and each fan of a vertex has a rotation of its own.
 */
export class TriangleHalfedges implements HalfedgeMesh {
  readonly vertexSlots: number;
  readonly halfedgeSlots: number;
  readonly faceSlots: number;
  private readonly origins: Int32Array;
  private readonly twins: Int32Array;
  private readonly firstOuter: number;
  /** These three are indexed from `firstOuter`. */
  private readonly outerTwins: Int32Array;
  private readonly outerNext: Int32Array;
  private readonly outerPrevious: Int32Array;
  private outgoing: Int32Array | undefined;

  /** @param triangles Three different vertices each. They are not copied. */
  constructor(triangles: Uint32Array, vertexCount: number) {
    this.origins = new Int32Array(triangles.buffer, triangles.byteOffset, triangles.length);
    this.twins = findTwins(this.origins, undefined, vertexCount);
    this.firstOuter = triangles.length;
    this.outerTwins = addOuterTwins(this.twins);
    this.outerNext = new Int32Array(this.outerTwins.length);
    this.outerPrevious = new Int32Array(this.outerTwins.length);
    this.vertexSlots = vertexCount;
    this.halfedgeSlots = this.firstOuter + this.outerTwins.length;
    this.faceSlots = triangles.length / 3;
    this.linkBorders();
  }

  twin(h: Halfedge): Halfedge {
    return (h < this.firstOuter ? this.twins[h] : this.outerTwins[h - this.firstOuter]) as Halfedge;
  }

  next(h: Halfedge): Halfedge {
    return h < this.firstOuter ? next(h) : (this.outerNext[h - this.firstOuter] as Halfedge);
  }

  previous(h: Halfedge): Halfedge {
    if (h < this.firstOuter) return previous(h);
    return this.outerPrevious[h - this.firstOuter] as Halfedge;
  }

  origin(h: Halfedge): number {
    return this.origins[h < this.firstOuter ? h : next(this.twin(h))];
  }

  face(h: Halfedge): number {
    return h < this.firstOuter ? faceOf(h) : NO_FACE;
  }

  /** The first call builds a table of 4 bytes a vertex. */
  halfedgeOfVertex(vertex: number): Halfedge {
    this.outgoing ??= firstOutgoing(this.origins, this.vertexSlots);
    return this.outgoing[vertex] as Halfedge;
  }

  halfedgeOfFace(face: number): Halfedge {
    return firstHalfedge(face);
  }

  /** An outer halfedge ends at one side of a fan, and the next starts at the other side. */
  private linkBorders(): void {
    const { firstOuter, outerTwins, twins } = this;
    for (let i = 0; i < outerTwins.length; i++) {
      let h = outerTwins[i] as Halfedge;
      while (h < firstOuter) h = twins[previous(h)] as Halfedge;
      this.outerNext[i] = h;
      this.outerPrevious[h - firstOuter] = firstOuter + i;
    }
  }
}

/** Gives a new twin to each halfedge without one, and returns those halfedges. */
function addOuterTwins(twins: Int32Array): Int32Array {
  const inner = new Growable(new Int32Array(64));
  for (let h = twins.indexOf(NO_HALFEDGE); h >= 0; h = twins.indexOf(NO_HALFEDGE, h)) {
    twins[h] = twins.length + inner.length;
    inner.push(h);
  }
  return inner.view();
}

function firstOutgoing(origins: Int32Array, vertexCount: number): Int32Array {
  const outgoing = new Int32Array(vertexCount).fill(NO_HALFEDGE);
  for (let h = origins.length - 1; h >= 0; h--) outgoing[origins[h]] = h;
  return outgoing;
}
