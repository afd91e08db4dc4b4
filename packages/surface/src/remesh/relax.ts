import { NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf, type Halfedge } from '@meshpipe/directed-edge';
import { FoldCheck } from './folds.js';
import { Vector, shapeOf } from './vectors.js';
import { MOVED, SHARP, type Workpiece } from './workpiece.js';

/** The polish moves sharper vertices too, but only this share of the way. */
const POLISH_SHARP = 0.3;
const POLISH_STEP = 0.6;
/** How far a walk may go round an obstacle, in lengths of the vertex's longest edge. */
const DETOUR = 3;

/** When a vertex goes to the centre of its neighbours. Otherwise it is only projected. */
type Policy = 'always' | 'never' | 'if better';

/** Moves vertices along the surface, and onto the source. */
export class Relaxer {
  private readonly work: Workpiece;
  private readonly folds: FoldCheck;
  private readonly place = new Vector();
  private readonly normal = new Vector();
  private readonly faceNormal = new Vector();
  private policy: Policy = 'always';

  constructor(work: Workpiece) {
    this.work = work;
    this.folds = new FoldCheck(work);
  }

  /** Afterwards each vertex lies on the anchors of its corners. */
  relax(policy: Policy): void {
    const { work } = this;
    this.policy = policy;
    for (let vertex = 0; vertex < work.topology.vertexSlots; vertex++) {
      if (!work.isActive(vertex) || work.isFixed(vertex)) continue;
      if (work.topology.firstOutgoing(vertex) === NO_HALFEDGE) continue;
      const anchor = work.isFree(vertex) ? this.placeFree(vertex) : this.placeOnLine(vertex);
      this.place.store(work.positions, vertex);
      work.sizes[vertex] = work.source.sizeAt(this.place, anchor);
      work.states[vertex] |= MOVED;
    }
  }

  private placeFree(vertex: number): number {
    const { place, work } = this;
    const { topology, source, anchors } = work;
    const first = topology.firstOutgoing(vertex);
    const start = anchors[first];
    const centres = this.policy !== 'never' && this.aimAtCentre(vertex);
    let anchor = centres ? source.project(place, start) : NONE;
    if (!centres || !this.accepts(vertex)) anchor = this.settle(vertex, start);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) anchors[h] = anchor;
    return anchor;
  }

  /**
   * Sets `place` in the tangent plane, to the centre of the faces weighted by their area over the
   * wanted one. False at a vertex that is too sharp to have such a plane.
   */
  private aimAtCentre(vertex: number): boolean {
    const { place, normal, faceNormal, work } = this;
    const { topology, positions } = work;
    const first = topology.firstOutgoing(vertex);
    let total = 0;
    let area = 0;
    place.set(0, 0, 0);
    normal.set(0, 0, 0);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      const b = topology.target(h);
      const c = topology.apex(h);
      const faceArea = faceNormal.setToNormal(positions, vertex, b, c).length();
      const size = work.sizeBetween(b, c);
      const weight = faceArea / (size * size);
      normal.add(faceNormal);
      place.addVertex(positions, b, weight).addVertex(positions, c, weight);
      area += faceArea;
      total += 2 * weight;
    }
    const isPolish = this.policy === 'if better';
    if (!(normal.length() > (isPolish ? POLISH_SHARP : SHARP) * area)) return false;
    place.scale(1 / total).addVertex(positions, vertex, -1);
    if (isPolish) place.scale(POLISH_STEP);
    place.add(normal, -place.dot(normal) / normal.dot(normal)).addVertex(positions, vertex, 1);
    return true;
  }

  /** Projects the vertex from where it is. A fold shows that the walk was stopped short. */
  private settle(vertex: number, start: number): number {
    const { place, work } = this;
    const { topology, positions, source } = work;
    const anchor = source.project(place.setToVertex(positions, vertex), start);
    if (this.folds.allows(vertex, place, NONE)) return anchor;
    const first = topology.firstOutgoing(vertex);
    let reach = 0;
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      reach = Math.max(reach, work.squaredLength(h));
    }
    return source.project(place.setToVertex(positions, vertex), anchor, DETOUR ** 2 * reach);
  }

  private accepts(vertex: number): boolean {
    const { place, policy, work, faceNormal: home } = this;
    if (policy === 'never' || !this.folds.allows(vertex, place, NONE)) return false;
    if (policy === 'always') return true;
    const before = this.worstShape(vertex);
    home.setToVertex(work.positions, vertex);
    place.store(work.positions, vertex);
    const after = this.worstShape(vertex);
    home.store(work.positions, vertex);
    return after > before;
  }

  private worstShape(vertex: number): number {
    const { topology, positions } = this.work;
    const first = topology.firstOutgoing(vertex);
    let worst = 1;
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      worst = Math.min(worst, shapeOf(positions, vertex, topology.target(h), topology.apex(h)));
    }
    return worst;
  }

  private placeOnLine(vertex: number): number {
    const { place, work } = this;
    const { topology, source, positions, lines } = work;
    let ahead = topology.firstOutgoing(vertex);
    while (!work.isFeature(ahead)) ahead = topology.nextOutgoing(ahead, NO_HALFEDGE);
    const front = topology.target(ahead);
    const back = this.neighbourBehind(ahead);
    const share =
      work.sizeBetween(vertex, back) / (work.sizeBetween(front, back) + work.sizes[vertex]);
    place.setToEdge(positions, back, front).scale(share).addVertex(positions, back, 1);
    const start = lines[ahead] as Halfedge;
    let line = source.slide(place, start);
    if (!this.accepts(vertex)) {
      line = source.slide(place.setToVertex(positions, vertex), start);
    }
    let side = line;
    for (let h = ahead; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, ahead)) {
      if (work.isFeature(h)) lines[h] = side = h === ahead ? line : source.twin(line);
      work.anchors[h] = faceOf(side);
    }
    return faceOf(line);
  }

  /** The other neighbour along the line of the vertex that `ahead` leaves. */
  private neighbourBehind(ahead: Halfedge): number {
    const { topology } = this.work;
    for (let h = ahead; ;) {
      const turned = topology.nextOutgoing(h, ahead);
      if (turned === NO_HALFEDGE || this.work.isFeature(turned)) return topology.apex(h);
      h = turned;
    }
  }
}
