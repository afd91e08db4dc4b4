import { Growable, NONE, countVertices, type Mesh } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  faceOf,
  next,
  previous,
  type DirectedEdges,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { Probe } from '@meshpipe/geometry/internal';
import { FIXED, marksOf } from './marks.js';
import { weighCorners } from './sample.js';
import type { Vector } from './vectors.js';

/** A search goes on through faces within this multiple of the best squared distance. */
const SLACK = 2;

/** Also tells whether the closest point of a triangle was inside it. */
class FaceProbe extends Probe {
  isInside = false;

  override trySegment(positions: Float64Array, a: number, b: number): boolean {
    this.isInside = false;
    return super.trySegment(positions, a, b);
  }
}

/**
 * The surface as it was before any edit. Points are projected by a walk from a face nearby. It
 * crosses no feature and cannot jump through a thin wall, as a search for the closest point would.
 */
export class Source {
  readonly positions: Float64Array;
  readonly origins: Int32Array;
  readonly features: Uint8Array;
  private readonly twins: Int32Array;
  private readonly sizes: Float64Array;
  private readonly isStop: Uint8Array;
  private readonly probe = new FaceProbe();
  private readonly stack = new Growable(new Int32Array(64));
  /** The last search that saw each face, and the squared distance that it found. */
  private readonly visits: Uint32Array;
  private readonly gaps: Float64Array;
  private search = 0;
  private readonly corners = new Int32Array(3);
  private readonly weights = new Float64Array(3);

  constructor(mesh: Mesh, topology: DirectedEdges) {
    const { features, states, sizes } = marksOf(mesh);
    this.positions = new Float64Array(mesh.positions);
    this.origins = topology.origins.slice();
    this.twins = topology.twins.slice();
    this.features = features;
    this.sizes = sizes;
    this.isStop = new Uint8Array(countVertices(mesh)).map(
      (_, vertex) => (states[vertex] & FIXED) | topology.pinned[vertex],
    );
    this.visits = new Uint32Array(topology.faceSlots);
    this.gaps = new Float64Array(topology.faceSlots);
  }

  twin(h: Halfedge): Halfedge {
    return this.twins[h] as Halfedge;
  }

  /**
   * Moves `point` onto the surface near face `start`, and returns the face that it is on.
   * @param reach A squared distance within which the walk also goes round what is in its way.
   */
  project(point: Vector, start: number, reach = 0): number {
    this.search++;
    this.visit(point, start);
    const face = this.probe.isInside ? start : this.walk(point, start, reach);
    this.land(point);
    return face;
  }

  /** Moves `point` onto the feature line of `start`, and returns the halfedge that it is on. */
  slide(point: Vector, start: Halfedge): Halfedge {
    this.probe.moveTo(point.x, point.y, point.z);
    this.isCloser(start);
    let best = start;
    for (let h = this.after(start); this.isCloser(h); h = this.after(h)) best = h;
    for (let h = this.before(start); this.isCloser(h); h = this.before(h)) best = h;
    this.land(point);
    return best;
  }

  /** The wanted edge length at a point of a face. */
  sizeAt(point: Vector, face: number): number {
    const { corners, weights, sizes, origins } = this;
    for (let k = 0; k < 3; k++) corners[k] = origins[3 * face + k];
    const a = sizes[corners[0]];
    const b = sizes[corners[1]];
    const c = sizes[corners[2]];
    if (a === b && a === c) return a;
    weighCorners(this.positions, corners, point, weights);
    return weights[0] * a + weights[1] * b + weights[2] * c;
  }

  /** Ends over the inside of a face, or when no neighbour is closer. The probe has the answer. */
  private walk(point: Vector, start: number, reach: number): number {
    const { stack, gaps, visits, twins, features } = this;
    let best = start;
    stack.length = 0;
    stack.push(start);
    while (stack.length > 0 && gaps[best] > 0) {
      const face = stack.values[--stack.length];
      if (gaps[face] > SLACK * Math.max(gaps[best], reach)) continue;
      const before = best;
      for (let h = 3 * face; h < 3 * face + 3; h++) {
        if (features[h] || twins[h] === NO_HALFEDGE) continue;
        const neighbour = faceOf(twins[h] as Halfedge);
        if (visits[neighbour] === this.search) continue;
        const gap = this.visit(point, neighbour);
        if (gap < gaps[best]) best = neighbour;
        if (best === neighbour && this.probe.isInside) return best;
        if (gap <= SLACK * Math.max(gaps[best], reach)) stack.push(neighbour);
      }
      // The best face goes on top, so that a long walk is straight.
      if (best !== before) stack.push(best);
    }
    this.visit(point, best);
    return best;
  }

  private visit(point: Vector, face: number): number {
    const { probe, origins } = this;
    const h = 3 * face;
    probe.moveTo(point.x, point.y, point.z);
    probe.isInside = true;
    probe.tryTriangle(this.positions, origins[h], origins[h + 1], origins[h + 2]);
    this.visits[face] = this.search;
    return (this.gaps[face] = probe.squaredDistance);
  }

  private land(point: Vector): void {
    const { x, y, z, offsetX, offsetY, offsetZ } = this.probe;
    point.set(x + offsetX, y + offsetY, z + offsetZ);
  }

  private isCloser(h: Halfedge): boolean {
    const { origins } = this;
    return h !== NONE && this.probe.trySegment(this.positions, origins[h], origins[next(h)]);
  }

  /** The next halfedge on the same side of the line, unless the line ends. */
  private after(h: Halfedge): Halfedge {
    let ahead = next(h);
    if (this.isStop[this.origins[ahead]]) return NO_HALFEDGE;
    while (!this.features[ahead]) ahead = next(this.twin(ahead));
    return ahead;
  }

  private before(h: Halfedge): Halfedge {
    if (this.isStop[this.origins[h]]) return NO_HALFEDGE;
    let behind = previous(h);
    while (!this.features[behind]) behind = previous(this.twin(behind));
    return behind;
  }
}
