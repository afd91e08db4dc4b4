import { blendRows, copyRow, rowsEqual, type Attribute } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  next,
  previous,
  type DirectedEdges,
  type Halfedge,
} from '@meshpipe/directed-edge';
import type { Features } from '../features.js';
import type { Surface } from '../surface.js';
import { dot, writeOffset } from '../vectors.js';
import type { Patch } from './patch.js';
import type { Step } from './step.js';

/** Gives the corners and the vertex that a collapse leaves the values of their new place. */
export class AttributeTransfer {
  private readonly surface: Surface;
  private readonly topology: DirectedEdges;
  private readonly features: Features;
  /** The old face nearest the new place, and the place's barycentric weights in it. */
  private readonly corners = new Int32Array(3);
  private readonly vertices = new Int32Array(3);
  private readonly weights = new Float64Array(3);
  private nearestGap = Infinity;
  private readonly toB = new Float64Array(3);
  private readonly toC = new Float64Array(3);
  private readonly toPlace = new Float64Array(3);

  constructor(surface: Surface, features: Features) {
    this.surface = surface;
    this.topology = surface.topology;
    this.features = features;
  }

  /** Call before the positions or the topology change. */
  collapse(step: Step, patch: Patch): void {
    const { vertexAttributes, cornerAttributes } = this.surface;
    if (vertexAttributes.length + cornerAttributes.length === 0) return;
    if (!step.moves) {
      for (const attribute of cornerAttributes) {
        this.slideCorners(attribute, patch.edge, step.removed);
        if (patch.twin !== NO_HALFEDGE) this.slideCorners(attribute, patch.twin, step.removed);
      }
      return;
    }
    this.locate(patch);
    for (const attribute of vertexAttributes) {
      blendRows(attribute, this.vertices, this.weights, step.kept);
    }
    for (const attribute of cornerAttributes) this.blendCorners(attribute, step, patch);
  }

  /** Call before `flipEdge`: two corners take the values of the vertices they go to. */
  flip(h: Halfedge): void {
    const twin = this.topology.twin(h);
    for (const attribute of this.surface.cornerAttributes) {
      copyRow(attribute, previous(twin), next(h));
      copyRow(attribute, previous(h), next(twin));
    }
  }

  /**
   * Turns round the removed vertex, away from the face of `side`, as far as its value there goes
   * on and no feature is crossed. Those corners take the kept vertex's value in that face.
   */
  private slideCorners(attribute: Attribute, side: Halfedge, removed: number): void {
    const { topology, features } = this;
    const isCounterClockwise = topology.origin(side) === removed;
    const from = isCounterClockwise ? side : next(side);
    const to = isCounterClockwise ? next(side) : side;
    const kept = topology.origin(to);
    for (let corner = from; ;) {
      const crossed = isCounterClockwise ? previous(corner) : corner;
      if (features.isFeature(crossed)) return;
      corner = isCounterClockwise ? topology.twin(crossed) : next(topology.twin(crossed));
      const isOtherSide = topology.target(corner) === kept || topology.apex(corner) === kept;
      if (isOtherSide || !rowsEqual(attribute, corner, from)) return;
      copyRow(attribute, to, corner);
    }
  }

  /** Where the values jump round either end, as flat-shaded normals do, each corner keeps its own. */
  private blendCorners(attribute: Attribute, { edge, kept }: Step, patch: Patch): void {
    const { topology } = this;
    for (let i = 0; i < patch.count; i++) {
      const corner = patch.corner(i);
      const model = topology.origin(corner) === topology.origin(edge) ? edge : next(edge);
      if (!rowsEqual(attribute, corner, model)) return;
    }
    const keptCorner = topology.origin(edge) === kept ? edge : next(edge);
    blendRows(attribute, this.corners, this.weights, keptCorner);
    for (let i = 0; i < patch.count; i++) copyRow(attribute, keptCorner, patch.corner(i));
  }

  private locate(patch: Patch): void {
    this.nearestGap = Infinity;
    this.choose(patch.edge, 0.5, 0.5, 0);
    this.consider(patch.edge);
    this.consider(patch.twin);
    for (let i = 0; i < patch.count; i++) this.consider(patch.corner(i));
  }

  private consider(h: Halfedge): void {
    const { topology, toB, toC, toPlace } = this;
    const { positions, spareVertex } = this.surface;
    writeOffset(positions, topology.origin(h), topology.target(h), toB);
    writeOffset(positions, topology.origin(h), topology.apex(h), toC);
    writeOffset(positions, topology.origin(h), spareVertex, toPlace);
    const bb = dot(toB, toB);
    const bc = dot(toB, toC);
    const cc = dot(toC, toC);
    const pb = dot(toPlace, toB);
    const pc = dot(toPlace, toC);
    const determinant = bb * cc - bc * bc;
    if (!(determinant > 0)) return;
    // Clamped, so that no value is ever extrapolated.
    const rawB = (cc * pb - bc * pc) / determinant;
    const rawC = (bb * pc - bc * pb) / determinant;
    const sum = Math.max(0, 1 - rawB - rawC) + Math.max(0, rawB) + Math.max(0, rawC);
    const b = Math.max(0, rawB) / sum;
    const c = Math.max(0, rawC) / sum;
    for (let axis = 0; axis < 3; axis++) toPlace[axis] -= b * toB[axis] + c * toC[axis];
    const gap = dot(toPlace, toPlace);
    if (gap >= this.nearestGap) return;
    this.nearestGap = gap;
    this.choose(h, 1 - b - c, b, c);
  }

  private choose(h: Halfedge, a: number, b: number, c: number): void {
    for (let k = 0, corner = h; k < 3; k++, corner = next(corner)) {
      this.corners[k] = corner;
      this.vertices[k] = this.topology.origin(corner);
    }
    this.weights[0] = a;
    this.weights[1] = b;
    this.weights[2] = c;
  }
}
