import { withCapacity } from '@meshpipe/core/internal';
import {
  DirectedEdges,
  NO_HALFEDGE,
  faceOf,
  flipEdge,
  next,
  previous,
  splitEdge,
  splitFace,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { incircle, longestSide, orient2d, squaredLength } from '@meshpipe/geometry/internal';

/** The id of an edge that is free to flip. Any other id makes it a segment. */
export const NO_SEGMENT = -1;

/**
 * An editable triangulation in the plane. Its faces run counter-clockwise.
 *
 * - Both halfedges of a segment carry its id, and so do both halves when it is split.
 * - A face that is split hands its `sources` entry to its parts. A flip leaves it in its slot.
 * - A slot's stamp changes whenever its triangle does, so a slot and a stamp name one triangle.
 * - Edits may replace the arrays.
 */
export class Triangulation extends DirectedEdges {
  /** x and y of each vertex. */
  xy: Float64Array;
  segments: Int32Array;
  /** For each face, at first its own number. A caller may keep a region here instead. */
  sources: Int32Array;
  stamps: Int32Array;

  /** No edge is a segment yet. Edits write past the end of `xy` only in a copy. */
  constructor(xy: Float64Array, triangles: Uint32Array) {
    super(triangles, xy.length / 2);
    this.xy = xy;
    this.segments = new Int32Array(triangles.length).fill(NO_SEGMENT);
    this.sources = new Int32Array(this.faceSlots);
    this.stamps = new Int32Array(this.faceSlots);
    for (let face = 0; face < this.faceSlots; face++) this.sources[face] = face;
  }

  x(vertex: number): number {
    return this.xy[2 * vertex];
  }

  y(vertex: number): number {
    return this.xy[2 * vertex + 1];
  }

  squaredDistance(a: number, b: number): number {
    return squaredLength(this.x(a), this.y(a), this.x(b), this.y(b));
  }

  squaredLength(h: Halfedge): number {
    return this.squaredDistance(this.origin(h), this.target(h));
  }

  /** The halfedge of a face that comes last in the strict order on edges. */
  longestEdge(face: number): Halfedge {
    const { origins, xy } = this;
    const a = 2 * origins[3 * face];
    const b = 2 * origins[3 * face + 1];
    const c = 2 * origins[3 * face + 2];
    const side = longestSide(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1]);
    return (3 * face + side) as Halfedge;
  }

  /** Of the two halfedges beside the longest, the shorter. */
  shortestEdge(face: number): Halfedge {
    const longest = this.longestEdge(face);
    const isNext = this.squaredLength(next(longest)) <= this.squaredLength(previous(longest));
    return isNext ? next(longest) : previous(longest);
  }

  /** Exactly: positive when the point is left of the line from vertex `a` to vertex `b`. */
  sideOf(a: number, b: number, x: number, y: number): number {
    return orient2d(this.x(a), this.y(a), this.x(b), this.y(b), x, y);
  }

  /** Exactly: whether the point is strictly inside the circumcircle of the face of `h`. */
  encircles(h: Halfedge, x: number, y: number): boolean {
    const { origins, xy } = this;
    const a = 2 * origins[h];
    const b = 2 * origins[next(h)];
    const c = 2 * origins[previous(h)];
    return incircle(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], x, y) > 0;
  }

  isSegment(h: Halfedge): boolean {
    return this.segments[h] !== NO_SEGMENT;
  }

  setSegment(h: Halfedge, id: number): void {
    this.segments[h] = id;
    if (this.twin(h) !== NO_HALFEDGE) this.segments[this.twin(h)] = id;
  }

  /** Whether a constrained Delaunay triangulation cannot keep the edge. A tie keeps it. */
  needsFlip(h: Halfedge): boolean {
    const twin = this.twin(h);
    if (twin === NO_HALFEDGE || this.isSegment(h)) return false;
    const apex = this.apex(h);
    return this.encircles(twin, this.x(apex), this.y(apex));
  }

  /**
   * As `flipEdge`, for an edge that is no segment and whose two faces form a convex quadrilateral.
   * The new edge is `next(h)`. `previous(h)` and `previous(twin)` stay as they are.
   */
  flip(h: Halfedge): void {
    const { segments, stamps } = this;
    const twin = this.twin(h);
    segments[h] = segments[next(twin)];
    segments[twin] = segments[next(h)];
    segments[next(h)] = segments[next(twin)] = NO_SEGMENT;
    stamps[faceOf(h)]++;
    stamps[faceOf(twin)]++;
    flipEdge(this, h);
  }

  /** As `splitEdge`. It checks nothing and flips nothing. */
  splitEdgeAt(h: Halfedge, x: number, y: number): number {
    const twin = this.twin(h);
    const vertex = this.place(splitEdge(this, h), x, y);
    this.inheritSide(h);
    if (twin !== NO_HALFEDGE) this.inheritSide(twin);
    return vertex;
  }

  /** As `splitFace`. It checks nothing and flips nothing. */
  splitFaceAt(h: Halfedge, x: number, y: number): number {
    const vertex = this.place(splitFace(this, h), x, y);
    this.inherit(next(h), next(this.twin(next(h))), NO_SEGMENT);
    this.inherit(previous(h), previous(this.twin(previous(h))), NO_SEGMENT);
    return vertex;
  }

  /** Sets the new vertex's coordinates, and makes room for the new faces. */
  private place(vertex: number, x: number, y: number): number {
    if (this.xy.length < 2 * this.vertexSlots) this.xy = withCapacity(this.xy, 2 * vertex + 2);
    if (this.stamps.length < this.faceSlots) {
      this.stamps = withCapacity(this.stamps, this.faceSlots);
      this.sources = withCapacity(this.sources, this.stamps.length);
      this.segments = withCapacity(this.segments, 3 * this.stamps.length);
    }
    this.xy[2 * vertex] = x;
    this.xy[2 * vertex + 1] = y;
    return vertex;
  }

  private inheritSide(h: Halfedge): void {
    this.inherit(next(h), previous(this.twin(next(h))), this.segments[h]);
  }

  /**
   * Fills in a new face, whose halfedge `moved` is the outer edge that `from` was.
   * @param before The segment id of the halfedge before `moved`.
   */
  private inherit(from: Halfedge, moved: Halfedge, before: number): void {
    const { segments } = this;
    segments[moved] = segments[from];
    segments[previous(moved)] = before;
    segments[next(moved)] = segments[from] = NO_SEGMENT;
    this.sources[faceOf(moved)] = this.sources[faceOf(from)];
    this.stamps[faceOf(from)]++;
  }
}
