// Pair contraction (Garland and Heckbert): vertices merge whether or not an edge joins them, with
// no link condition. Gaps close, parts join, and the result may be non-manifold.
import { Growable, NONE, blendRows, flagsAt, type Mesh } from '@meshpipe/core/internal';
import { NO_HALFEDGE, next, previous, type Halfedge } from '@meshpipe/directed-edge';
import {
  QUADRIC_SIZE,
  QuadricSolver,
  addSquare,
  evaluateQuadric,
  moveQuadric,
  sumQuadrics,
} from '@meshpipe/geometry/internal';
import { BucketQueue } from '../bucket-queue.js';
import { Features } from '../features.js';
import type { Settings } from '../options.js';
import { LENGTH_COST, rmsDistance, shapeQuadricsOf } from '../shape-quadrics.js';
import { Surface } from '../surface.js';
import { dot, writeCross, writeNormal, writeOffset } from '../vectors.js';
import { CornerLists } from './corner-lists.js';
import { findNearPairs } from './near-pairs.js';

/** A feature edge holds its ends as strongly as this many squares of its length would. */
const FEATURE_WEIGHT = 10;

class PairContraction {
  largestError = 0;
  readonly lists: CornerLists;
  private readonly surface: Surface;
  private readonly settings: Settings;
  private readonly features: Features;
  private readonly quadrics: Float64Array;
  /** The pair at hand: the vertex that stays, then the other. */
  private readonly ends = new Int32Array(2);
  private readonly star = new Growable(new Int32Array(32));
  private readonly sum = new Float64Array(QUADRIC_SIZE);
  private readonly solver = new QuadricSolver();
  private readonly weights = new Float64Array(2);
  private readonly along = new Float64Array(3);
  private readonly offset = new Float64Array(3);
  private readonly before = new Float64Array(3);
  private readonly after = new Float64Array(3);

  constructor(surface: Surface, settings: Settings, nearPairs: Int32Array) {
    this.surface = surface;
    this.settings = settings;
    this.features = new Features(surface, settings);
    this.lists = new CornerLists(surface.topology);
    this.quadrics = shapeQuadricsOf(surface);
    this.addFeaturePlanes(flagsAt(new Uint32Array(nearPairs), surface.topology.vertexSlots));
  }

  /** Goes over the pairs once, cheapest first. Returns how many it contracted. */
  run(pairs: Int32Array): number {
    const queue = new BucketQueue(pairs.length / 2);
    for (let pair = 0; 2 * pair < pairs.length; pair++) queue.push(pair);
    const lastBucket = queue.bucketOf(Number.MAX_VALUE);
    let contracted = 0;
    while (this.lists.faceCount > Math.max(1, this.settings.targetCount)) {
      const pair = queue.pop(lastBucket);
      if (pair === NONE) break;
      if (!this.choose(pairs[2 * pair], pairs[2 * pair + 1])) continue;
      const bucket = queue.bucketOf(this.place());
      if (!queue.isDue(bucket)) queue.push(pair, bucket);
      else if (this.contract()) contracted++;
    }
    return contracted;
  }

  /** The plane through each feature edge, square to its face, keeps the edge in place. */
  private addFeaturePlanes(isPaired: Uint8Array): void {
    const { topology, positions } = this.surface;
    const plane = new Float64Array(4);
    for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
      if (!this.features.isFeature(h)) continue;
      // One side of a crack is about to be no border at all.
      const isCrack = isPaired[topology.origin(h)] && isPaired[topology.target(h)];
      if (isCrack && topology.twin(h) === NO_HALFEDGE) continue;
      writeNormal(positions, topology.origin(h), topology.target(h), topology.apex(h), this.before);
      writeOffset(positions, topology.origin(h), topology.target(h), this.along);
      writeCross(this.before, this.along, plane);
      addSquare(this.quadrics, QUADRIC_SIZE * topology.origin(h), plane, FEATURE_WEIGHT);
      addSquare(this.quadrics, QUADRIC_SIZE * topology.target(h), plane, FEATURE_WEIGHT);
    }
  }

  private isHeld(vertex: number): boolean {
    const { held, topology } = this.surface;
    return held[vertex] === 1 || (this.settings.lockBorders && topology.isOnBorder(vertex));
  }

  private choose(first: number, second: number): boolean {
    const { lists, ends } = this;
    const a = lists.current(first);
    const b = lists.current(second);
    ends[0] = this.isHeld(b) ? b : a;
    ends[1] = a + b - ends[0];
    if (a === b || this.isHeld(ends[1]) || !this.features.haveSameLabels(a, b)) return false;
    return lists.hasFaces(a) && lists.hasFaces(b);
  }

  /** Sets `offset` to the best place for the pair, and returns its cost. */
  private place(): number {
    const { ends, along, offset, sum } = this;
    writeOffset(this.surface.positions, ends[1], ends[0], along);
    sumQuadrics(this.quadrics, QUADRIC_SIZE * ends[0], QUADRIC_SIZE * ends[1], along, sum);
    const moves = !this.isHeld(ends[0]);
    for (let axis = 0; axis < 3; axis++) offset[axis] = moves ? -along[axis] / 2 : 0;
    if (moves) this.solver.minimize(sum, 0, offset);
    return (
      Math.max(0, evaluateQuadric(sum, 0, offset[0], offset[1], offset[2])) +
      LENGTH_COST * dot(along, along) ** 2
    );
  }

  private turnsAFaceOver(): boolean {
    const { star, ends, lists } = this;
    const { positions, spareVertex } = this.surface;
    for (let i = 0; i < star.length; i++) {
      const corner = star.values[i] as Halfedge;
      if (lists.spans(corner, ends[0], ends[1])) continue;
      const ahead = lists.vertices[next(corner)];
      const behind = lists.vertices[previous(corner)];
      const area = writeNormal(positions, lists.vertices[corner], ahead, behind, this.before);
      writeNormal(positions, spareVertex, ahead, behind, this.after);
      if (area > 0 && dot(this.before, this.after) <= 0) return true;
    }
    return false;
  }

  private contract(): boolean {
    const { surface, ends, star, sum, offset, along, weights } = this;
    const kept = ends[0];
    const error = rmsDistance(sum, evaluateQuadric(sum, 0, offset[0], offset[1], offset[2]));
    star.length = 0;
    this.lists.collect(kept, star);
    this.lists.collect(ends[1], star);
    surface.placeSpare(kept, offset);
    if (error > this.settings.maxError || this.turnsAFaceOver()) return false;

    this.largestError = Math.max(this.largestError, error);
    weights[1] = Math.min(1, Math.max(0, -dot(offset, along) / dot(along, along) || 0));
    for (const attribute of surface.vertexAttributes) blendRows(attribute, ends, weights, kept);
    surface.moveToSpare(kept, offset);
    moveQuadric(sum, 0, offset);
    this.quadrics.set(sum, QUADRIC_SIZE * kept);
    this.lists.merge(kept, ends[1], star);
    return true;
  }
}

export function contractPairs(mesh: Mesh, settings: Settings): { mesh: Mesh; error: number } {
  const surface = new Surface(mesh);
  const { topology } = surface;
  const pairs = new Growable(new Int32Array(3 * topology.faceSlots));
  for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
    if (topology.isRemoved(h) || topology.twin(h) > h) continue;
    pairs.push(topology.origin(h));
    pairs.push(topology.target(h));
  }
  const nearPairs = findNearPairs(surface, settings.pairDistance);
  pairs.append(nearPairs);

  const contraction = new PairContraction(surface, settings, nearPairs);
  // A pair that was refused may pass once its surroundings have changed.
  while (contraction.run(pairs.view()) > 0);
  const { lists, largestError } = contraction;
  return { mesh: surface.toMesh(lists.liveFaces(), lists.vertices).mesh, error: largestError };
}
