// The orders in which edges collapse.
import { NONE, randomAt } from '@meshpipe/core/internal';
import { NO_HALFEDGE, firstHalfedge, previous, type Halfedge } from '@meshpipe/directed-edge';
import { BucketQueue } from '../bucket-queue.js';
import type { Collapser } from './collapser.js';

export interface Limits {
  /** Stop at this many triangles, or one fewer. */
  readonly count: number;
  readonly cost: number;
  /** Whether later rounds will remove nearly all that this one leaves. */
  readonly isRough?: boolean;
}

const CANDIDATES = 8;
/** After this many refusals in a row, too few edges are left for chance to find them. */
const MOST_REFUSALS = 64;

export class CheapestFirst {
  private readonly collapser: Collapser;
  private readonly queue: BucketQueue;

  constructor(collapser: Collapser) {
    const { topology, step } = collapser;
    this.collapser = collapser;
    this.queue = new BucketQueue(3 * topology.faceSlots);
    for (let h = 0 as Halfedge; h < 3 * topology.faceSlots; h++) {
      if (topology.isRemoved(h) || topology.twin(h) > h || !collapser.propose(h)) continue;
      this.queue.push(h, this.queue.bucketOf(step.cost));
    }
  }

  run({ count, cost }: Limits): void {
    const { collapser, queue } = this;
    const { topology, touched } = collapser;
    const lastBucket = queue.bucketOf(cost);
    while (topology.faceCount > count) {
      const h = queue.pop(lastBucket) as Halfedge;
      if (h === NONE) return;
      if (topology.isRemoved(h) || this.isTwinQueued(h) || !this.isReady(h)) continue;
      collapser.apply();
      for (let i = 0; i < touched.length; i++) this.requeueEdgesAt(touched.values[i]);
    }
  }

  /** Proposes the edge anew. If it has become dearer it goes back; if it is refused, out. */
  private isReady(h: Halfedge): boolean {
    const { collapser } = this;
    if (!collapser.propose(h) || this.postpone(h)) return false;
    if (collapser.isAllowed()) return true;
    return collapser.proposeOtherEnd() && !this.postpone(h) && collapser.isAllowed();
  }

  private postpone(h: Halfedge): boolean {
    const bucket = this.queue.bucketOf(this.collapser.step.cost);
    if (this.queue.isDue(bucket)) return false;
    this.queue.push(h, bucket);
    return true;
  }

  private isTwinQueued(h: Halfedge): boolean {
    const twin = this.collapser.topology.twin(h);
    return twin !== NO_HALFEDGE && this.queue.has(twin);
  }

  /** Edges that were refused, or whose queued halfedge is gone, get another chance. */
  private requeueEdgesAt(vertex: number): void {
    const { topology } = this.collapser;
    const first = topology.firstOutgoing(vertex);
    for (let h = first; h !== NO_HALFEDGE; h = topology.nextOutgoing(h, first)) {
      this.requeue(h);
      if (topology.twin(previous(h)) === NO_HALFEDGE) this.requeue(previous(h));
    }
  }

  private requeue(h: Halfedge): void {
    if (!this.queue.has(h) && !this.isTwinQueued(h)) this.queue.push(h);
  }
}

/**
 * The best of a few random edges each time, with no queue (Wu and Kobbelt: A stream algorithm for
 * the decimation of massive meshes).
 */
export function collapseBestOfFew(collapser: Collapser, limits: Limits, seed: number): void {
  const { topology, step } = collapser;
  const faces = topology.liveFaces();
  let listed = faces.length;
  let draws = 0;
  function drawHalfedge(): Halfedge {
    for (;;) {
      const corner = Math.floor(randomAt(seed, draws++) * 3 * listed);
      const slot = Math.floor(corner / 3);
      const h = (firstHalfedge(faces[slot]) + (corner % 3)) as Halfedge;
      if (!topology.isRemoved(h)) return h;
      faces[slot] = faces[--listed];
    }
  }

  for (let refusals = 0; topology.faceCount > limits.count; refusals++) {
    if (refusals === MOST_REFUSALS) return new CheapestFirst(collapser).run(limits);
    let best = NO_HALFEDGE;
    let leastCost = limits.cost;
    for (let i = 0; i < CANDIDATES; i++) {
      const h = drawHalfedge();
      if (!collapser.propose(h) || step.cost >= leastCost) continue;
      best = h;
      leastCost = step.cost;
    }
    if (best === NO_HALFEDGE || !collapser.propose(best) || !collapser.isAllowed()) continue;
    collapser.apply();
    refusals = 0;
  }
}

/** A sweep about halves the faces, so it comes nearer to the count from above this multiple. */
const WORTH_A_SWEEP = 1.4;
/** A sweep that leaves more than this share of the faces has run into the cost limit. */
const STALLED_SHARE = 0.85;
const TRIES_PER_VERTEX = 3;

function removeVertex(collapser: Collapser, vertex: number, mostCost: number): boolean {
  const { step } = collapser;
  for (let tries = 0, floor = -1; tries < TRIES_PER_VERTEX; tries++, floor = step.cost) {
    collapser.proposeRemoval(vertex, floor);
    if (!(step.cost < mostCost)) return false;
    if (!collapser.isAllowed()) continue;
    collapser.apply();
    return true;
  }
  return false;
}

/** Moves each vertex onto its cheapest neighbour, unless another has just moved onto it. */
function sweep(collapser: Collapser, mostCost: number): void {
  const { topology, step } = collapser;
  const hasGrown = new Uint8Array(topology.vertexSlots);
  for (let vertex = 0; vertex < hasGrown.length; vertex++) {
    if (hasGrown[vertex] || topology.firstOutgoing(vertex) === NO_HALFEDGE) continue;
    if (removeVertex(collapser, vertex, mostCost)) hasGrown[step.kept] = 1;
  }
}

/**
 * Sweeps over the vertices in memory order, with no queue, until the count is roughly met. It is
 * several times as fast, and the order hardly matters while the mesh is far finer than the result.
 */
export function collapseRoughly(collapser: Collapser, limits: Limits): void {
  const { topology } = collapser;
  let before = Infinity;
  while (
    topology.faceCount > WORTH_A_SWEEP * limits.count &&
    topology.faceCount < STALLED_SHARE * before
  ) {
    before = topology.faceCount;
    sweep(collapser, limits.cost);
  }
}
