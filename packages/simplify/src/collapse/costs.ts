import { NO_HALFEDGE, next, type DirectedEdges, type Halfedge } from '@meshpipe/directed-edge';
import {
  QUADRIC_SIZE,
  QUADRIC_VALUE,
  QuadricMinimum,
  QuadricSolver,
  evaluateQuadric,
  moveQuadric,
  sumQuadrics,
} from '@meshpipe/geometry/internal';
import type { Features } from '../features.js';
import { LineDrifts } from '../line-drifts.js';
import type { Settings } from '../options.js';
import { LENGTH_COST, rmsDistance, shapeQuadricsOf } from '../shape-quadrics.js';
import type { Surface } from '../surface.js';
import { dot, squaredDistance, writeOffset } from '../vectors.js';
import { FieldQuadrics } from './field-quadrics.js';
import type { Step } from './step.js';

/** Times (length × drift)², the cost of straightening a feature line. */
const LINE_COST = 0.5;

/** Where an edge would collapse to, and what that would cost. */
export class Costs {
  /** After `prepare`: the shape's quadric for the step, about the kept vertex. */
  readonly shape = new Float64Array(QUADRIC_SIZE);
  private readonly positions: Float64Array;
  private readonly topology: DirectedEdges;
  private readonly features: Features;
  private readonly placesFreely: boolean;
  private readonly quadrics: Float64Array;
  private readonly fields: FieldQuadrics | undefined;
  private readonly drifts: LineDrifts;
  private readonly minimum = new QuadricMinimum();
  private readonly solver = new QuadricSolver();
  private readonly along = new Float64Array(3);
  private readonly across = new Float64Array(3);

  constructor(surface: Surface, features: Features, settings: Settings) {
    this.positions = surface.positions;
    this.topology = surface.topology;
    this.features = features;
    this.placesFreely = settings.operator === 'edge';
    this.quadrics = shapeQuadricsOf(surface);
    this.fields = FieldQuadrics.of(surface, settings);
    this.drifts = new LineDrifts(surface);
  }

  /** Fills `step` with the best collapse of an edge. False if the features allow none. */
  propose(h: Halfedge, step: Step): boolean {
    const { features, topology } = this;
    const a = topology.origin(h);
    const b = topology.target(h);
    step.edge = h;
    if (this.placesFreely && features.areFree(a, b)) {
      this.meetAtBestPlace(a, b, step);
      return true;
    }
    const costAtA = features.mayRemove(h, b) ? this.costAtEnd(h, a, b) : Infinity;
    const costAtB = features.mayRemove(h, a) ? this.costAtEnd(h, b, a) : Infinity;
    if (costAtA < costAtB) step.set(a, b, false, costAtA);
    else step.set(b, a, false, costAtB);
    return step.cost < Infinity;
  }

  /** Fills `step` with the cheapest way, dearer than `floor`, to move a vertex onto a neighbour. */
  proposeRemoval(vertex: number, floor: number, step: Step): void {
    const { features, topology } = this;
    const first = topology.firstOutgoing(vertex);
    let best = first;
    let least = Infinity;
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      if (!features.mayRemove(h, vertex)) continue;
      const cost = this.costAtEnd(h, topology.target(h), vertex);
      if (cost >= least || cost <= floor) continue;
      best = h;
      least = cost;
    }
    step.edge = best;
    step.set(topology.target(best), vertex, false, least);
  }

  /** Changes a proposal to its second best: the other end stays. False if that is not allowed. */
  proposeOtherEnd(step: Step): boolean {
    const { edge, kept, removed, moves } = step;
    if (moves || !this.features.mayRemove(edge, kept)) return false;
    step.set(removed, kept, false, this.costAtEnd(edge, removed, kept));
    return true;
  }

  /** Sums the quadrics of a step that may be made, and fills in its offset and its drift. */
  prepare(step: Step): void {
    const { kept, removed, offset, moves } = step;
    const minimum = this.fields ? this.solver.minimum : this.minimum;
    offset[0] = moves ? minimum.x : 0;
    offset[1] = moves ? minimum.y : 0;
    offset[2] = moves ? minimum.z : 0;
    step.drift = this.features.isFree(removed) ? 0 : this.driftOf(kept, removed);
    this.sumShape(kept, removed);
  }

  /** After `prepare`: the RMS distance from the step's place to the planes it stands for. */
  errorOf({ offset, moves }: Step): number {
    const { shape } = this;
    const value = moves
      ? evaluateQuadric(shape, 0, offset[0], offset[1], offset[2])
      : shape[QUADRIC_VALUE];
    return rmsDistance(shape, value);
  }

  /** Call after `prepare`, before anything changes. */
  beginCommit({ edge, kept }: Step): void {
    this.fields?.merge(edge, kept);
  }

  /** Call once the attributes and the position have changed, before the topology does. */
  commit({ edge, kept, removed, offset, moves, drift }: Step): void {
    const { shape, quadrics, drifts } = this;
    if (moves) moveQuadric(shape, 0, offset);
    for (let k = 0, at = shape.length * kept; k < shape.length; k++) quadrics[at + k] = shape[k];
    this.fields?.commit(this.topology.origin(edge) === kept ? edge : next(edge), offset);
    if (this.features.isFree(removed)) return;
    drifts.commit(kept, this.features.neighbourOnLine(removed, kept), drift);
  }

  /** It leaves in `along` the way from `removed` to `kept`. */
  private sumShape(kept: number, removed: number): void {
    writeOffset(this.positions, removed, kept, this.along);
    sumQuadrics(this.quadrics, QUADRIC_SIZE * kept, QUADRIC_SIZE * removed, this.along, this.shape);
  }

  private costAtEnd(h: Halfedge, kept: number, removed: number): number {
    const { quadrics, positions } = this;
    const x = positions[3 * kept] - positions[3 * removed];
    const y = positions[3 * kept + 1] - positions[3 * removed + 1];
    const z = positions[3 * kept + 2] - positions[3 * removed + 2];
    let error =
      quadrics[QUADRIC_SIZE * kept + QUADRIC_VALUE] +
      evaluateQuadric(quadrics, QUADRIC_SIZE * removed, x, y, z);
    if (this.fields) error += this.fields.merge(h, kept);
    const squaredLength = x * x + y * y + z * z;
    const cost = Math.abs(error) + LENGTH_COST * squaredLength * squaredLength;
    return this.features.isFree(removed) ? cost : cost + this.lineCost(kept, removed);
  }

  private meetAtBestPlace(a: number, b: number, step: Step): void {
    const { along } = this;
    let { minimum } = this;
    if (this.fields) {
      minimum = this.minimizeWithFields(this.fields, a, b, step);
    } else {
      writeOffset(this.positions, b, a, along);
      minimum.find(this.quadrics, QUADRIC_SIZE * a, QUADRIC_SIZE * b, along);
    }
    const { value, valueAtFirst, valueAtSecond } = minimum;
    // Rounding can take a zero just below zero.
    const cost = Math.abs(value) + LENGTH_COST * dot(along, along) ** 2;
    // The damping stops just short of a sharp corner that one of the ends lies on exactly.
    if (valueAtFirst < value) step.set(a, b, false, this.costAtEnd(step.edge, a, b));
    else if (valueAtSecond < value) step.set(b, a, false, this.costAtEnd(step.edge, b, a));
    else step.set(a, b, true, cost);
  }

  private minimizeWithFields(fields: FieldQuadrics, a: number, b: number, step: Step) {
    const { across } = this;
    this.sumShape(a, b);
    fields.merge(step.edge, a);
    fields.addReduced(this.shape);
    for (let axis = 0; axis < 3; axis++) across[axis] = -this.along[axis] / 2;
    this.solver.minimize(this.shape, 0, across);
    return this.solver.minimum;
  }

  private driftOf(kept: number, removed: number): number {
    return this.drifts.after(kept, removed, this.features.neighbourOnLine(removed, kept));
  }

  private lineCost(kept: number, removed: number): number {
    const beyond = this.features.neighbourOnLine(removed, kept);
    const length =
      Math.sqrt(squaredDistance(this.positions, removed, kept)) +
      Math.sqrt(squaredDistance(this.positions, removed, beyond));
    return LINE_COST * (length * this.driftOf(kept, removed)) ** 2;
  }
}
