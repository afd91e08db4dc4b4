import { NONE, countVertices, withCapacity, type Mesh } from '@meshpipe/core/internal';
import {
  DirectedEdges,
  NO_HALFEDGE,
  collapseEdge,
  faceOf,
  firstHalfedge,
  flipEdge,
  next,
  previous,
  splitEdge,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { BORDER, FIXED, FROZEN, ON_LINE, heldFlags, marksOf, trianglesOf } from './marks.js';
import { Source } from './source.js';
import { Vector, squaredDistance } from './vectors.js';

// More bits of a vertex's state, which last for one round.
/** It may be edited. */
export const ACTIVE = 16;
/** It is new, or has left its place. */
export const MOVED = 32;
/** Other chunks hold it too. */
export const LOCKED = 64;
/** It is locked, or a cell that is no triangle uses it. */
export const HELD = 128;

/** Edges longer than this many sizes are split, and those shorter than that are collapsed. */
export const LONG = 4 / 3;
export const SHORT = 4 / 5;
/** A vertex with less flatness holds a spike or a fin, which would melt away if it moved. */
export const SHARP = 0.8;

/**
 * The mesh under edit. It carries no attributes: each corner knows where on the source it lies,
 * and they are read there at the end.
 */
export class Workpiece {
  readonly topology: DirectedEdges;
  readonly source: Source;
  positions: Float64Array;
  sizes: Float64Array;
  states: Uint8Array;
  /** For each corner, a face of the source at or near it, on its side of every feature. */
  anchors: Int32Array;
  /** For each halfedge of a feature, one of the source on the same side near it. Otherwise NONE. */
  lines: Int32Array;
  private readonly normal = new Vector();
  private readonly sum = new Vector();

  /** @param mesh From `markMesh`. */
  constructor(mesh: Mesh, locked: Uint8Array) {
    const { features, states, sizes } = marksOf(mesh);
    const held = heldFlags(mesh).map((flag, vertex) => flag | locked[vertex]);
    this.topology = new DirectedEdges(trianglesOf(mesh).indices, countVertices(mesh), held);
    this.source = new Source(mesh, this.topology);
    this.positions = new Float64Array(mesh.positions);
    this.sizes = sizes.slice();
    this.states = states.map(
      (state, vertex) => state | (HELD * held[vertex]) | (LOCKED * locked[vertex]),
    );
    this.anchors = new Int32Array(features.length).map((_, h) => faceOf(h as Halfedge));
    this.lines = this.anchors.map((_, h) => (features[h] ? h : NONE));
  }

  isFixed(vertex: number): boolean {
    return (this.states[vertex] & (FIXED | HELD)) !== 0;
  }

  isFree(vertex: number): boolean {
    return (this.states[vertex] & (FIXED | HELD | ON_LINE)) === 0;
  }

  isActive(vertex: number): boolean {
    return (this.states[vertex] & ACTIVE) !== 0;
  }

  isFeature(h: Halfedge): boolean {
    return this.lines[h] !== NONE;
  }

  kindOf(h: Halfedge): number {
    return this.isFeature(h) ? this.source.features[this.lines[h]] : 0;
  }

  /** Whether the edge has cells that are not seen here, so that it must stay whole. */
  isFrozen(h: Halfedge): boolean {
    const kind = this.kindOf(h);
    return kind === FROZEN || (kind !== BORDER && this.topology.twin(h) === NO_HALFEDGE);
  }

  squaredLength(h: Halfedge): number {
    return squaredDistance(this.positions, this.topology.origin(h), this.topology.target(h));
  }

  /** The length wanted of an edge between two vertices. */
  sizeBetween(a: number, b: number): number {
    return (this.sizes[a] + this.sizes[b]) / 2;
  }

  /** Twice the vector area of a halfedge's face. */
  normalOf(h: Halfedge, out: Vector): Vector {
    const { topology } = this;
    return out.setToNormal(
      this.positions,
      topology.origin(h),
      topology.target(h),
      topology.apex(h),
    );
  }

  /** Twice the vector area of the faces at a vertex. */
  normalAt(vertex: number, out: Vector): Vector {
    const { topology, normal } = this;
    const first = topology.firstOutgoing(vertex);
    out.set(0, 0, 0);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      out.add(this.normalOf(h, normal));
    }
    return out;
  }

  /** 1 where the faces at a vertex are coplanar, and near 0 at a spike or on the rim of a fin. */
  flatnessAt(vertex: number): number {
    const { topology, normal, sum } = this;
    const first = topology.firstOutgoing(vertex);
    let area = 0;
    sum.set(0, 0, 0);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      sum.add(this.normalOf(h, normal));
      area += normal.length();
    }
    return sum.length() / area;
  }

  split(h: Halfedge): void {
    const { topology } = this;
    const a = topology.origin(h);
    const b = topology.target(h);
    const twin = topology.twin(h);
    const firstNew = topology.faceSlots;
    const middle = splitEdge(topology, h);
    if (middle >= this.states.length || 3 * topology.faceSlots > this.lines.length) this.grow();
    const { positions } = this;
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * middle + axis] = (positions[3 * a + axis] + positions[3 * b + axis]) / 2;
    }
    this.sizes[middle] = this.sizeBetween(a, b);
    this.states[middle] = ACTIVE | MOVED | (this.isFeature(h) ? ON_LINE : 0);
    this.splitSide(h, firstHalfedge(firstNew));
    if (twin !== NO_HALFEDGE) this.splitSide(twin, firstHalfedge(firstNew + 1));
  }

  collapse(h: Halfedge, kept: number): void {
    const { topology } = this;
    const twin = topology.twin(h);
    const keepsOrigin = topology.origin(h) === kept;
    this.handOverCorners(h, keepsOrigin);
    this.closeFace(h);
    if (twin !== NO_HALFEDGE) {
      if (this.isFeature(h)) this.handOverCorners(twin, !keepsOrigin);
      this.closeFace(twin);
    }
    collapseEdge(topology, h, kept);
  }

  flip(h: Halfedge): void {
    const { anchors, lines, topology } = this;
    const twin = topology.twin(h);
    anchors[next(h)] = anchors[previous(twin)];
    anchors[next(twin)] = anchors[previous(h)];
    lines[h] = lines[next(twin)];
    lines[twin] = lines[next(h)];
    lines[next(h)] = lines[next(twin)] = NONE;
    flipEdge(topology, h);
  }

  private grow(): void {
    const { vertexSlots, faceSlots } = this.topology;
    this.positions = withCapacity(this.positions, 3 * vertexSlots);
    this.sizes = withCapacity(this.sizes, vertexSlots);
    this.states = withCapacity(this.states, vertexSlots);
    this.anchors = withCapacity(this.anchors, 3 * faceSlots);
    this.lines = withCapacity(this.lines, 3 * faceSlots);
  }

  /** @param rest The second half of `h`, in the new face. */
  private splitSide(h: Halfedge, rest: Halfedge): void {
    const { anchors, lines } = this;
    anchors[rest] = anchors[rest + 1] = anchors[next(h)];
    anchors[rest + 2] = anchors[previous(h)];
    lines[rest] = lines[h];
    lines[rest + 1] = lines[next(h)];
    lines[rest + 2] = lines[next(h)] = NONE;
  }

  /** Gives the kept end's anchor in the face of `h` to the other end's corners, up to a feature. */
  private handOverCorners(h: Halfedge, keepsOrigin: boolean): void {
    const { anchors, topology } = this;
    const anchor = anchors[keepsOrigin ? h : next(h)];
    const first = keepsOrigin ? next(h) : h;
    let corner = first;
    do {
      anchors[corner] = anchor;
      const crossed = keepsOrigin ? corner : previous(corner);
      if (this.isFeature(crossed)) return;
      corner = keepsOrigin ? next(topology.twin(crossed)) : topology.twin(crossed);
    } while (corner !== first);
  }

  /** The face's other two edges become one, which is a feature if either was. */
  private closeFace(h: Halfedge): void {
    const { lines, topology } = this;
    const fromApex = topology.twin(next(h));
    const toApex = topology.twin(previous(h));
    if (this.isFeature(next(h)) && toApex !== NO_HALFEDGE) lines[toApex] = lines[next(h)];
    if (this.isFeature(previous(h)) && fromApex !== NO_HALFEDGE) {
      lines[fromApex] = lines[previous(h)];
    }
  }
}
