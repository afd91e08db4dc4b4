import { NONE } from '@meshpipe/core/internal';
import { next, type DirectedEdges, type Halfedge } from '@meshpipe/directed-edge';
import {
  QUADRIC_SIZE,
  QUADRIC_VALUE,
  QUADRIC_WEIGHT,
  evaluateQuadric,
  minimizeQuadric,
  moveQuadric,
  sumQuadrics,
} from '@meshpipe/geometry/internal';
import type { Features } from '../features.js';
import type { Settings } from '../options.js';
import { LENGTH_COST, shapeQuadricsOf } from '../shape-quadrics.js';
import type { Surface } from '../surface.js';
import { dot, squaredDistance, writeOffset } from '../vectors.js';
import { FieldQuadrics } from './field-quadrics.js';
import type { Step } from './step.js';

/** Times (length × drift)², the cost of straightening a feature line. */
const LINE_COST = 0.5;

/** Where an edge would collapse to, and what that would cost. */
export class Costs {
  private readonly surface: Surface;
  private readonly topology: DirectedEdges;
  private readonly features: Features;
  private readonly placesFreely: boolean;
  private readonly quadrics: Float64Array;
  private readonly fields: FieldQuadrics | undefined;
  /** For each vertex on a feature line, how far its two edges may be from the original line. */
  private readonly drifts: Float64Array;
  /** The shape's quadric for the edge at hand, about the kept vertex. */
  private readonly shape = new Float64Array(QUADRIC_SIZE);
  /** That and the fields' quadric. */
  private readonly total: Float64Array;
  private readonly along = new Float64Array(3);
  private readonly across = new Float64Array(3);

  constructor(surface: Surface, features: Features, settings: Settings) {
    this.surface = surface;
    this.topology = surface.topology;
    this.features = features;
    this.placesFreely = settings.operator === 'edge';
    this.quadrics = shapeQuadricsOf(surface);
    this.fields = FieldQuadrics.of(surface, settings);
    this.drifts = surface.vertexState('drifts', 1).values;
    this.total = this.fields ? new Float64Array(QUADRIC_SIZE) : this.shape;
  }

  /** Fills `step` with the best collapse of an edge. False if the features allow none. */
  propose(h: Halfedge, step: Step): boolean {
    const { features, topology } = this;
    const a = topology.origin(h);
    const b = topology.target(h);
    const mayRemoveA = features.mayRemove(h, a);
    const mayRemoveB = features.mayRemove(h, b);
    if (!mayRemoveA && !mayRemoveB) return false;
    step.edge = h;
    if (this.placesFreely && features.isFree(a) && features.isFree(b)) {
      this.meetAtBestPlace(a, b, step);
    } else if (mayRemoveA && mayRemoveB) {
      this.meetAtEnd(a, b, step);
      const costAtA = step.cost;
      this.meetAtEnd(b, a, step);
      if (costAtA < step.cost) this.meetAtEnd(a, b, step);
    } else {
      this.meetAtEnd(mayRemoveA ? b : a, mayRemoveA ? a : b, step);
    }
    return true;
  }

  /** Changes a proposal to its second best: the other end stays. False if that is not allowed. */
  proposeOtherEnd(step: Step): boolean {
    if (step.moves || !this.features.mayRemove(step.edge, step.kept)) return false;
    this.meetAtEnd(step.removed, step.kept, step);
    return true;
  }

  /** Sets the step's error anew after its offset has changed. */
  remeasure(step: Step): void {
    step.squaredError = this.meanOf(evaluateQuadric(this.shape, 0, step.offset));
  }

  /** Stores the last proposal. Call once attributes have moved, before the topology changes. */
  commit(step: Step): void {
    const { edge, kept, removed, offset } = step;
    const { shape, quadrics, drifts } = this;
    moveQuadric(shape, 0, offset);
    for (let k = 0; k < QUADRIC_SIZE; k++) quadrics[QUADRIC_SIZE * kept + k] = shape[k];
    this.fields?.commit(this.topology.origin(edge) === kept ? edge : next(edge), offset);
    if (this.features.isFree(removed)) return;
    const beyond = this.features.neighbourOnLine(removed, kept);
    drifts[kept] = Math.max(drifts[kept], step.drift);
    drifts[beyond] = Math.max(drifts[beyond], step.drift);
  }

  private meanOf(value: number): number {
    const weight = this.shape[QUADRIC_WEIGHT];
    return weight > 0 && value > 0 ? value / weight : 0;
  }

  /** Sums the quadrics about `kept`, and leaves in `along` the way from `removed` to it. */
  private begin(kept: number, removed: number, step: Step): void {
    writeOffset(this.surface.positions, removed, kept, this.along);
    sumQuadrics(this.quadrics, QUADRIC_SIZE * kept, QUADRIC_SIZE * removed, this.along, this.shape);
    step.kept = kept;
    step.removed = removed;
    step.drift = 0;
    step.cost = LENGTH_COST * dot(this.along, this.along) ** 2;
  }

  private meetAtEnd(kept: number, removed: number, step: Step): void {
    this.begin(kept, removed, step);
    step.moves = false;
    step.offset.fill(0);
    step.squaredError = this.meanOf(this.shape[QUADRIC_VALUE]);
    const fieldCost = this.fields ? this.fields.merge(step.edge, kept) : 0;
    step.cost += Math.max(0, this.shape[QUADRIC_VALUE] + fieldCost);
    if (!this.features.isFree(removed)) this.addLineCost(step);
  }

  private meetAtBestPlace(kept: number, removed: number, step: Step): void {
    const { total, along, fields } = this;
    const { offset } = step;
    this.begin(kept, removed, step);
    if (fields) {
      fields.merge(step.edge, kept);
      total.set(this.shape);
      fields.addReduced(total);
    }
    for (let axis = 0; axis < 3; axis++) {
      along[axis] = -along[axis];
      offset[axis] = along[axis] / 2;
    }
    minimizeQuadric(total, 0, offset);
    // The damping stops just short of a sharp corner that one of the ends lies on exactly.
    const best = evaluateQuadric(total, 0, offset);
    if (total[QUADRIC_VALUE] < best) return this.meetAtEnd(kept, removed, step);
    if (evaluateQuadric(total, 0, along) < best) return this.meetAtEnd(removed, kept, step);
    step.moves = true;
    step.cost += Math.max(0, best);
    step.squaredError = this.meanOf(fields ? evaluateQuadric(this.shape, 0, offset) : best);
  }

  /** The line's two edges at the removed vertex become one: the drift grows by their height. */
  private addLineCost(step: Step): void {
    const { positions } = this.surface;
    const { kept, removed } = step;
    const { along, across } = this;
    const beyond = this.features.neighbourOnLine(removed, kept);
    if (beyond === NONE) throw new Error(`vertex ${removed} has lost its feature line`);
    writeOffset(positions, kept, beyond, along);
    writeOffset(positions, kept, removed, across);
    const share = Math.min(1, Math.max(0, dot(along, across) / dot(along, along) || 0));
    const length = Math.sqrt(dot(across, across)) + Math.sqrt(squaredDistance(positions, removed, beyond));
    for (let axis = 0; axis < 3; axis++) across[axis] -= share * along[axis];
    step.drift = this.drifts[removed] + Math.sqrt(dot(across, across));
    step.cost += LINE_COST * (length * step.drift) ** 2;
  }
}
