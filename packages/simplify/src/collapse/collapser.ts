import { Growable } from '@meshpipe/core/internal';
import {
  NO_HALFEDGE,
  canCollapse,
  canFlip,
  collapseEdge,
  faceOf,
  flipEdge,
  next,
  previous,
  type DirectedEdges,
  type Halfedge,
} from '@meshpipe/directed-edge';
import { Features } from '../features.js';
import type { Settings } from '../options.js';
import type { Surface } from '../surface.js';
import { AttributeTransfer } from './attribute-transfer.js';
import { Costs } from './costs.js';
import { createTracker, type ErrorTracker } from './error-trackers.js';
import { PatchShape } from './patch-shape.js';
import { Patch } from './patch.js';
import { Step } from './step.js';
import { keepVolume } from './volume.js';

/** Refilling a hole may fold its faces against each other by about 10° at most. */
const FLAT_ENOUGH_COSINE = 0.985;

/** One collapse at a time: `propose`, then `isAllowed`, then `apply`. The order is the caller's. */
export class Collapser {
  readonly topology: DirectedEdges;
  readonly step = new Step();
  /** The largest error of any edit made. */
  largestError = 0;
  /** The vertices of the last edit whose edges may have become collapsible. */
  readonly touched = new Growable(new Int32Array(16));
  private readonly surface: Surface;
  private readonly maxError: number;
  private readonly rank: Settings['rank'];
  private readonly refillsHoles: boolean;
  private readonly features: Features;
  private readonly costs: Costs;
  private readonly patch: Patch;
  private readonly shape: PatchShape;
  private readonly transfer: AttributeTransfer;
  private readonly tracker: ErrorTracker | undefined;
  private readonly diagonals = new Growable(new Int32Array(16));
  private readonly ranksByShape: boolean;
  private error = 0;

  constructor(surface: Surface, settings: Settings, isRough = false) {
    this.surface = surface;
    this.topology = surface.topology;
    this.maxError = settings.maxError;
    this.rank = settings.rank;
    this.refillsHoles = settings.operator === 'vertex';
    this.ranksByShape = settings.rank !== 'error';
    this.features = new Features(surface, settings);
    this.costs = new Costs(surface, this.features, settings);
    this.patch = new Patch(surface.topology);
    this.shape = new PatchShape(surface, this.patch, this.costs.shape, isRough);
    this.transfer = new AttributeTransfer(surface, this.features);
    this.tracker = createTracker(settings.metric, surface, this.patch, this.shape);
  }

  /** Fills `step` with an edge's best collapse and its rank. False if it has none. */
  propose(h: Halfedge): boolean {
    if (!this.costs.propose(h, this.step)) return false;
    if (this.ranksByShape) this.rankByShape();
    return true;
  }

  /** Fills `step` with the cheapest removal of a vertex that has faces, of those above `floor`. */
  proposeRemoval(vertex: number, floor: number): void {
    this.costs.proposeRemoval(vertex, floor, this.step);
  }

  /** Changes a refused step so that its other end stays. False if that is no choice. */
  proposeOtherEnd(): boolean {
    if (!this.costs.proposeOtherEnd(this.step)) return false;
    if (this.ranksByShape) this.rankByShape();
    return true;
  }

  /** Whether the step keeps the topology, the faces' sides and the error limit. */
  isAllowed(): boolean {
    const { step, surface } = this;
    if (!canCollapse(this.topology, step.edge, step.kept)) return false;
    this.costs.prepare(step);
    this.patch.setCollapse(step, step.moves ? surface.spareVertex : step.kept);
    if (step.moves) {
      keepVolume(surface, this.patch, step, this.costs.errorOf(step));
      surface.placeSpare(step.kept, step.offset);
    }
    if (!this.shape.isSound()) return false;
    const { maxError } = this;
    const offSurface = this.tracker ? this.tracker.measure(maxError) : this.costs.errorOf(step);
    this.error = Math.max(offSurface, step.drift);
    return this.error <= maxError && this.error < Infinity;
  }

  /** Makes the step that `isAllowed` has just passed. */
  apply(): void {
    const { step, patch, topology, features } = this;
    this.largestError = Math.max(this.largestError, this.error);
    this.tracker?.commit();
    this.costs.beginCommit(step);
    this.transfer.collapse(step, patch);
    if (step.moves) this.surface.moveToSpare(step.kept, step.offset);
    this.costs.commit(step);
    features.closeFace(patch.edge);
    if (patch.twin !== NO_HALFEDGE) features.closeFace(patch.twin);
    collapseEdge(topology, step.edge, step.kept);
    this.touched.length = 0;
    this.touched.push(step.kept);
    if (this.refillsHoles) this.refillHole();
  }

  private rankByShape(): void {
    const { step, surface, shape } = this;
    this.costs.prepare(step);
    surface.placeSpare(step.kept, step.offset);
    this.patch.setCollapse(step, surface.spareVertex);
    const isByRoundness = this.rank === 'roundness';
    step.cost = isByRoundness ? shape.worstRoundness(true) : 1 - shape.sharpestCrease(true);
  }

  /**
   * A halfedge collapse fills the hole of a removed vertex with a fan. Flipping the fan's inner
   * edges while that makes rounder faces turns it into a vertex removal.
   */
  private refillHole(): void {
    const { patch, topology, diagonals } = this;
    diagonals.length = 0;
    for (let i = 0; i < patch.count; i++) {
      const twin = topology.twin(patch.corner(i));
      const isInner = twin !== NO_HALFEDGE && patch.find(faceOf(twin)) >= 0;
      if (isInner) diagonals.push(topology.target(patch.corner(i)));
    }
    for (let i = 0; i < diagonals.length; i++) {
      const end = diagonals.values[i];
      const h = this.findHalfedge(end, this.step.kept);
      if (h !== NO_HALFEDGE && this.isWorthFlipping(h)) this.flip(h);
    }
  }

  /** NO_HALFEDGE also when neither vertex's fan shows the edge. */
  private findHalfedge(a: number, b: number): Halfedge {
    const { topology } = this;
    const from = topology.isPinned(a) ? b : a;
    const first = topology.firstOutgoing(from);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      if (topology.target(h) === a + b - from) return h;
    }
    return NO_HALFEDGE;
  }

  private isWorthFlipping(h: Halfedge): boolean {
    const { patch, shape, tracker } = this;
    if (this.features.isFeature(h) || !canFlip(this.topology, h)) return false;
    patch.setFlip(h);
    if (shape.worstRoundness(true) >= shape.worstRoundness(false)) return false;
    if (!shape.isSound(FLAT_ENOUGH_COSINE)) return false;
    const { maxError } = this;
    // With quadrics, a flip may move the surface no farther than the removal has.
    if (!tracker) return Math.min(shape.rise(0), shape.rise(1)) <= this.error;
    this.error = tracker.measure(maxError);
    return this.error <= maxError;
  }

  private flip(h: Halfedge): void {
    const { topology } = this;
    this.largestError = Math.max(this.largestError, this.error);
    this.tracker?.commit();
    this.transfer.flip(h);
    this.features.flip(h);
    flipEdge(topology, h);
    this.touched.push(topology.origin(next(h)));
    this.touched.push(topology.origin(previous(h)));
  }
}
