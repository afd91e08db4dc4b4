// Makes each segment of an outline a chain of edges in a Delaunay triangulation of its points.
import { Growable, NONE, hash32 } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import { flipToDelaunay } from '../triangulation/flip-to-delaunay.js';
import { Inserter } from '../triangulation/insert.js';
import { NO_SEGMENT, type Triangulation } from '../triangulation/triangulation.js';
import { Cavity } from './cavity.js';
import { crossingPoint, isBetween, liesOn, vertexAt, type Place } from './contact.js';
import { locate } from './locate.js';
import type { Outline } from './outline.js';
import { crossingError } from './refusals.js';
import { SegmentLists } from './segment-lists.js';

/** Room for crossings is asked for this many at a time. */
const CROSSING_BATCH = 4096;

export interface ConstrainOptions {
  /** A vertex that is this near to a segment lies on it. */
  readonly reach: number;
  /** Present if crossings are to be split. It may throw, since they can be very many. */
  readonly makeRoom?: (crossings: number) => void;
}

export class Constrainer {
  readonly lists = new SegmentLists();
  /** For each vertex that a crossing adds, the first of the two segments. */
  readonly crossedSegments = new Growable(new Uint32Array(16));
  private readonly mesh: Triangulation;
  private readonly outline: Outline;
  private readonly reach: number;
  private readonly makeRoom: ConstrainOptions['makeRoom'];
  private readonly cavity: Cavity;
  private readonly inserter: Inserter;
  /** Two vertices and a segment for each piece that is still to become an edge. */
  private readonly pieces = new Growable(new Int32Array(48));

  constructor(mesh: Triangulation, outline: Outline, { reach, makeRoom }: ConstrainOptions) {
    this.mesh = mesh;
    this.outline = outline;
    this.reach = reach;
    this.makeRoom = makeRoom;
    this.cavity = new Cavity(mesh);
    this.inserter = new Inserter(mesh);
  }

  /**
   * Most segments are edges already. The others go in random order: in the file's, each of many
   * long ones could cut all the edges that the one before it has made.
   */
  insertAll(vertexOf: Uint32Array): void {
    const { ends } = this.outline;
    const missing = new Growable(new Uint32Array(64));
    for (let segment = 0; 2 * segment < ends.length; segment++) {
      const a = vertexOf[ends[2 * segment]];
      const b = vertexOf[ends[2 * segment + 1]];
      if (a === b) continue;
      const h = this.findStart(a, b);
      if (this.edgeAmong(h, a, b) === NO_HALFEDGE) missing.push(segment);
      else this.insert(a, b, segment);
    }
    for (const segment of missing.view().sort((s, t) => hash32(s) - hash32(t))) {
      this.insert(vertexOf[ends[2 * segment]], vertexOf[ends[2 * segment + 1]], segment);
    }
  }

  private insert(a: number, b: number, segment: number): void {
    const { pieces } = this;
    this.insertPiece(a, b, segment);
    while (pieces.length > 0) {
      const at = (pieces.length -= 3);
      this.insertPiece(pieces.values[at], pieces.values[at + 1], pieces.values[at + 2]);
    }
  }

  private postpone(a: number, b: number, segment: number): void {
    if (a === b) return;
    this.pieces.push(a);
    this.pieces.push(b);
    this.pieces.push(segment);
  }

  /** If the vertex lies on the piece, postpones its two parts. */
  private bendsAt(vertex: number, a: number, b: number, segment: number): boolean {
    if (!liesOn(this.mesh, a, b, vertex, this.reach)) return false;
    this.postpone(vertex, b, segment);
    this.postpone(a, vertex, segment);
    return true;
  }

  /**
   * A halfedge from either end whose corner holds the way to the other. The search turns round both
   * ends at once, so a vertex of very many edges costs nothing.
   */
  private findStart(a: number, b: number): Halfedge {
    const { mesh } = this;
    let atA = mesh.firstOutgoing(a);
    let atB = mesh.firstOutgoing(b);
    for (;;) {
      if (this.opensTowards(atA, b)) return atA;
      if (this.opensTowards(atB, a)) return atB;
      atA = mesh.twin(previous(atA));
      atB = mesh.twin(previous(atB));
    }
  }

  private opensTowards(h: Halfedge, goal: number): boolean {
    const { mesh } = this;
    if (mesh.target(h) === goal || mesh.apex(h) === goal) return true;
    const x = mesh.x(goal);
    const y = mesh.y(goal);
    const from = mesh.origin(h);
    return (
      mesh.sideOf(from, mesh.target(h), x, y) >= 0 && mesh.sideOf(from, mesh.apex(h), x, y) <= 0
    );
  }

  /** The side of the corner at `h`, which is at a or at b, that joins the two. */
  private edgeAmong(h: Halfedge, a: number, b: number): Halfedge {
    const goal = a + b - this.mesh.origin(h);
    if (this.mesh.target(h) === goal) return h;
    return this.mesh.apex(h) === goal ? previous(h) : NO_HALFEDGE;
  }

  private insertPiece(a: number, b: number, segment: number): void {
    const { mesh } = this;
    const start = this.findStart(a, b);
    const edge = this.edgeAmong(start, a, b);
    if (edge === NO_HALFEDGE) return this.cutThrough(start, a + b - mesh.origin(start), segment);
    const twin = mesh.twin(edge);
    if (this.bendsAt(mesh.apex(edge), a, b, segment)) return;
    if (twin !== NO_HALFEDGE && this.bendsAt(mesh.apex(twin), a, b, segment)) return;
    mesh.setSegment(edge, this.lists.prepend(segment, mesh.segments[edge]));
  }

  /** Walks from the corner at `start` to b. It changes nothing unless the way is free. */
  private cutThrough(start: Halfedge, b: number, segment: number): void {
    const { mesh, cavity } = this;
    const a = mesh.origin(start);
    if (this.bendsAt(mesh.target(start), a, b, segment)) return;
    if (this.bendsAt(mesh.apex(start), a, b, segment)) return;
    cavity.clear();
    cavity.addFace(start);
    cavity.right.push(start);
    cavity.left.push(previous(start));
    // Each crossed halfedge runs from the right of the way to its left.
    let crossed = next(start);
    while (!mesh.isSegment(crossed)) {
      const entry = mesh.twin(crossed);
      const apex = mesh.apex(entry);
      if (apex !== b && this.bendsAt(apex, a, b, segment)) return;
      const side = apex === b ? 0 : mesh.sideOf(a, b, mesh.x(apex), mesh.y(apex));
      cavity.addFace(entry);
      if (side <= 0) cavity.right.push(next(entry));
      if (side >= 0) cavity.left.push(previous(entry));
      if (apex === b) return cavity.fill(this.lists.prepend(segment, NO_SEGMENT));
      crossed = side > 0 ? next(entry) : previous(entry);
    }
    this.cross(a, b, segment, crossed);
  }

  /**
   * A rounded crossing is on neither segment, and their parts may then cross others. So the edge is
   * set free, and all four parts are inserted like any other piece.
   */
  private cross(a: number, b: number, segment: number, h: Halfedge): void {
    const { mesh, lists } = this;
    const [c, d, list] = [mesh.origin(h), mesh.target(h), mesh.segments[h]];
    const touching = [a, b].find((end) => liesOn(mesh, c, d, end, this.reach));
    const point = crossingPoint(mesh, a, b, h);
    mesh.setSegment(h, NO_SEGMENT);
    flipToDelaunay(mesh, [h]);
    const segments = [segment, lists.segment(list)] as const;
    const refusal = (advice: string): Error =>
      crossingError(this.outline, mesh.xy, { segments, ...point }, advice);
    if (touching === undefined && !this.makeRoom) {
      throw refusal('correct the outline, or add --split-crossings');
    }
    const vertex = touching ?? this.addCrossing(faceOf(h), point, Math.min(...segments));
    const isClear =
      vertex !== NONE && isBetween(mesh, a, b, vertex) && isBetween(mesh, c, d, vertex);
    if (touching === undefined && !isClear) {
      throw refusal('so much meets there that float64 cannot tell it apart');
    }
    this.postpone(a, vertex, segment);
    this.postpone(vertex, b, segment);
    for (let link = list; link !== NO_SEGMENT; link = lists.rest(link)) {
      this.postpone(c, vertex, lists.segment(link));
      this.postpone(vertex, d, lists.segment(link));
    }
  }

  private addCrossing(near: number, { x, y }: Place, segment: number): number {
    const { mesh } = this;
    const unused = mesh.vertexSlots;
    const vertex = vertexAt(mesh, this.inserter, locate(mesh, near, x, y), x, y, this.reach / 2);
    if (vertex !== unused) return vertex;
    if (this.crossedSegments.length % CROSSING_BATCH === 0) this.makeRoom?.(CROSSING_BATCH);
    this.crossedSegments.push(segment);
    return vertex;
  }
}
