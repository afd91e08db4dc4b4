// The corners that cells may have. Node f is the circumcentre of face f, and the others are on
// segments: their ends, their midpoints, and where a bisector meets one that blinds its face.
import { Growable, NONE, range, unite } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { precedes, type Triangulation } from '@meshpipe/refinement/internal/kernels';
import type { Circumcenters } from './circumcenters.js';

/**
 * Each segment has three nodes in a row. It runs from its lesser end, whichever side looks at it.
 */
const FIRST_END = 0;
const LAST_END = 1;
const MIDPOINT = 2;

export class Nodes {
  readonly xy: Growable<Float64Array>;
  /** For each halfedge, where its dual edge ends on its side; NONE if all of that is hidden. */
  readonly dualEnds: Int32Array;
  /** For each node, the first node of its segment, or NONE. */
  readonly segmentOf: Growable<Int32Array>;
  /** For each node on a segment, how far along: from 0 to 1. */
  readonly shares: Growable<Float64Array>;
  /** For each halfedge of a segment, its first node. */
  readonly firstOf: Int32Array;
  /** The nodes on segments that cells have, in no order. */
  readonly stations = new Growable(new Uint32Array(64));
  /** Pairs of nodes that are one corner. */
  private readonly equals = new Growable(new Uint32Array(64));
  private readonly mesh: Triangulation;
  private readonly centers: Circumcenters;
  private readonly blinders: Int32Array;

  constructor(mesh: Triangulation, centers: Circumcenters, blinders: Int32Array) {
    const faces = mesh.faceSlots;
    this.mesh = mesh;
    this.centers = centers;
    this.blinders = blinders;
    this.xy = filled(centers.xy.slice());
    this.segmentOf = filled(new Int32Array(faces).fill(NONE));
    this.shares = filled(new Float64Array(faces));
    this.dualEnds = new Int32Array(3 * faces);
    this.firstOf = new Int32Array(3 * faces);
    this.addSegments();
    for (let h = 0 as Halfedge; h < 3 * faces; h++) this.dualEnds[h] = this.endOfDual(h);
  }

  get count(): number {
    return this.shares.length;
  }

  /** The node at one end of a segment. */
  endOf(h: Halfedge, vertex: number): number {
    return this.firstOf[h] + (vertex === this.lesserEnd(h) ? FIRST_END : LAST_END);
  }

  midpointOf(h: Halfedge): number {
    return this.firstOf[h] + MIDPOINT;
  }

  /** Sets of nodes that are one corner whatever their order along segments, for `findRoot`. */
  equalNodes(): Uint32Array {
    const parents = range(0, this.count);
    const { values, length } = this.equals;
    for (let at = 0; at < length; at += 2) unite(parents, values[at], values[at + 1]);
    return parents;
  }

  private lesserEnd(h: Halfedge): number {
    const { mesh } = this;
    return precedes(mesh.xy, mesh.origin(h), mesh.target(h)) ? mesh.origin(h) : mesh.target(h);
  }

  private equate(a: number, b: number): void {
    this.equals.push(a);
    this.equals.push(b);
  }

  private add(segment: Halfedge, share: number, isStation: boolean): number {
    const { mesh } = this;
    const p = this.lesserEnd(segment);
    const q = mesh.origin(segment) + mesh.target(segment) - p;
    if (isStation) this.stations.push(this.count);
    this.xy.push(between(mesh.x(p), mesh.x(q), share));
    this.xy.push(between(mesh.y(p), mesh.y(q), share));
    this.segmentOf.push(this.firstOf[segment]);
    this.shares.push(share);
    return this.count - 1;
  }

  private addSegments(): void {
    const { mesh, blinders, firstOf } = this;
    const nodeAt = new Int32Array(mesh.vertexSlots).fill(NONE);
    for (let h = 0 as Halfedge; h < firstOf.length; h++) {
      const twin = mesh.twin(h);
      if (!mesh.isSegment(h) || twin > h) continue;
      firstOf[h] = this.count;
      if (twin !== NO_HALFEDGE) firstOf[twin] = this.count;
      const isMidpointUsed =
        blinders[faceOf(h)] !== h || (twin !== NO_HALFEDGE && blinders[faceOf(twin)] !== twin);
      this.add(h, 0, true);
      this.add(h, 1, true);
      this.add(h, 0.5, isMidpointUsed);
      this.joinAt(mesh.origin(h), h, nodeAt);
      this.joinAt(mesh.target(h), h, nodeAt);
    }
  }

  private joinAt(vertex: number, h: Halfedge, nodeAt: Int32Array): void {
    if (nodeAt[vertex] === NONE) nodeAt[vertex] = this.endOf(h, vertex);
    else this.equate(nodeAt[vertex], this.endOf(h, vertex));
  }

  private endOfDual(h: Halfedge): number {
    const { mesh, centers, blinders } = this;
    const face = faceOf(h);
    const blinder = blinders[face] as Halfedge;
    const neighbor = mesh.isSegment(h) ? NONE : faceOf(mesh.twin(h));
    if (blinder === NO_HALFEDGE) {
      if (neighbor === NONE) {
        if (centers.isOn(h)) this.equate(face, this.midpointOf(h));
      } else if (blinders[neighbor] === NO_HALFEDGE && centers.areCocircular(h)) {
        this.equate(face, neighbor);
      }
      return face;
    }
    if (blinder === h || (neighbor !== NONE && blinders[neighbor] === blinder)) return NONE;
    if (neighbor === NONE || !this.hasCenterOn(mesh.twin(h), blinder)) {
      return this.add(blinder, this.shareOfBisector(blinder, h), true);
    }
    const node = this.add(blinder, this.shareOfCenter(blinder, neighbor), true);
    this.equate(node, neighbor);
    return node;
  }

  /** Whether the face of `h` is just short of being blinded, across `h`, by this segment. */
  private hasCenterOn(h: Halfedge, segment: Halfedge): boolean {
    const { centers } = this;
    if (this.blinders[faceOf(h)] !== NO_HALFEDGE || !centers.isBeyond(h)) return false;
    return centers.heightAbove(faceOf(h), segment) <= centers.slacks[segment];
  }

  private shareOfBisector(segment: Halfedge, h: Halfedge): number {
    const { mesh } = this;
    const p = this.lesserEnd(segment);
    const q = mesh.origin(segment) + mesh.target(segment) - p;
    const a = mesh.origin(h);
    const b = mesh.target(h);
    const dx = mesh.x(b) - mesh.x(a);
    const dy = mesh.y(b) - mesh.y(a);
    const twiceX = mesh.x(a) - mesh.x(p) + (mesh.x(b) - mesh.x(p));
    const twiceY = mesh.y(a) - mesh.y(p) + (mesh.y(b) - mesh.y(p));
    const whole = (mesh.x(q) - mesh.x(p)) * dx + (mesh.y(q) - mesh.y(p)) * dy;
    return clampShare((twiceX * dx + twiceY * dy) / (2 * whole));
  }

  private shareOfCenter(segment: Halfedge, face: number): number {
    const { mesh } = this;
    const { xy } = this.centers;
    const p = this.lesserEnd(segment);
    const q = mesh.origin(segment) + mesh.target(segment) - p;
    const alongX = (xy[2 * face] - mesh.x(p)) * (mesh.x(q) - mesh.x(p));
    const alongY = (xy[2 * face + 1] - mesh.y(p)) * (mesh.y(q) - mesh.y(p));
    return clampShare((alongX + alongY) / mesh.squaredLength(segment));
  }
}

function filled<T extends Int32Array | Float64Array>(values: T): Growable<T> {
  const growable = new Growable(values);
  growable.length = values.length;
  return growable;
}

/** Exact at both ends, and where they are equal. */
function between(from: number, to: number, share: number): number {
  return share === 1 ? to : from + share * (to - from);
}

function clampShare(share: number): number {
  return share > 0 ? Math.min(share, 1) : 0;
}
