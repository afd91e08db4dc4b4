// Normal-based simplification (Silva and Gomes): an edge collapses when the normals of the faces
// round it lie within an angle of their mean. Shortest edges go first, and the angle widens.
import { NONE, createMesh, keepSpecimen, type Mesh } from '@meshpipe/core/internal';
import { BucketQueue } from '../bucket-queue.js';
import { sizeOfChunk, surveyVertices, type Decimated, type Survey } from '../collapse/decimate.js';
import type { Limits } from '../collapse/orders.js';
import { resolveSettings, type Settings } from '../options.js';
import { Surface } from '../surface.js';
import { squaredDistance } from '../vectors.js';
import { MidpointCollapser } from './collapser.js';

/** In radians, about a seventeenth of a degree: above the noise of single precision on a plane. */
const FIRST_ANGLE = 1e-3;
const WIDENING = 1.25;
/**
 * Rounds share their work out by a cost that goes with the inverse cube of the density. An angle
 * goes with the length of the edges, so this power of it is such a cost.
 */
const COST_POWER = 6;

class ShortestFlatFirst {
  private readonly collapser: MidpointCollapser;
  /** Each edge's angle when it was last measured. Only a queued edge is measured. */
  private readonly angles: Float32Array;

  constructor(collapser: MidpointCollapser) {
    this.collapser = collapser;
    this.angles = new Float32Array(collapser.sheets.edges.edgeSlots);
  }

  run({ count, cost }: Limits): void {
    const { edges } = this.collapser.sheets;
    const widest = Math.max(FIRST_ANGLE, Math.min(Math.PI, cost ** (1 / COST_POWER)));
    for (let angle = FIRST_ANGLE; angle < widest && edges.faceCount > count; angle *= WIDENING) {
      this.pass(angle, count);
    }
    // An edge that was refused may pass once its surroundings have changed.
    for (let before = Infinity; edges.faceCount > count && edges.faceCount < before;) {
      before = edges.faceCount;
      this.angles.fill(0);
      this.pass(widest, count);
    }
  }

  private pass(angle: number, count: number): void {
    const { collapser, angles } = this;
    const { edges } = collapser.sheets;
    const queue = new BucketQueue(edges.edgeSlots);
    // A bucket gives its last item first.
    for (let edge = edges.edgeSlots - 1; edge >= 0; edge--) {
      if (angles[edge] > angle || edges.isRemoved(edge)) continue;
      queue.push(edge, queue.bucketOf(this.squaredLength(edge)));
    }
    const lastBucket = queue.bucketOf(Infinity);
    while (edges.faceCount > count) {
      const edge = queue.pop(lastBucket);
      if (edge === NONE) return;
      if (edges.isRemoved(edge) || this.postpone(queue, edge)) continue;
      angles[edge] = collapser.proposal.choose(edge);
      if (angles[edge] > angle || !collapser.isAllowed()) continue;
      collapser.apply();
      this.requeueEdgesAt(queue, collapser.proposal.kept);
    }
  }

  private squaredLength(edge: number): number {
    const { surface, sheets } = this.collapser;
    return squaredDistance(surface.positions, sheets.edges.start(edge), sheets.edges.end(edge));
  }

  /** Puts an edge back if it has grown since it was queued. */
  private postpone(queue: BucketQueue, edge: number): boolean {
    const bucket = queue.bucketOf(this.squaredLength(edge));
    if (queue.isDue(bucket)) return false;
    queue.push(edge, bucket);
    return true;
  }

  private requeueEdgesAt(queue: BucketQueue, vertex: number): void {
    const { edges } = this.collapser.sheets;
    for (let edge = edges.firstEdge(vertex); edge !== NONE; edge = edges.nextEdge(edge, vertex)) {
      if (!queue.has(edge)) queue.push(edge);
    }
  }
}

function createSpecimen(): object {
  const settings = resolveSettings({}, 0, { min: [0, 0, 0], max: [1, 1, 1] });
  const collapser = new MidpointCollapser(new Surface(createMesh()), settings);
  return [new ShortestFlatFirst(collapser), new BucketQueue(0)];
}

/** The counterpart of `decimate`. */
export function decimateByNormals(
  mesh: Mesh,
  settings: Settings,
  limits: Limits,
  locked?: Uint8Array,
): Decimated {
  const surface = new Surface(mesh, locked);
  const collapser = new MidpointCollapser(surface, settings);
  new ShortestFlatFirst(collapser).run(limits);
  keepSpecimen(createSpecimen);
  const { corners } = collapser.sheets;
  const faces = surface.topology.liveFaces().filter((face) => corners[3 * face] !== NONE);
  return { ...surface.toMesh(faces, corners), error: collapser.largestError };
}

function leastAngleAt(collapser: MidpointCollapser, vertex: number): number {
  const { edges } = collapser.sheets;
  let least = Infinity;
  for (let edge = edges.firstEdge(vertex); edge !== NONE; edge = edges.nextEdge(edge, vertex)) {
    const angle = collapser.proposal.choose(edge);
    if (angle < least && collapser.isAllowed()) least = angle;
  }
  return Math.max(FIRST_ANGLE, least);
}

/** The counterpart of `surveyCosts`. */
export function surveyAngles(mesh: Mesh, settings: Settings, locked: Uint8Array): Survey {
  const surface = new Surface(mesh, locked);
  const collapser = new MidpointCollapser(surface, settings);
  const costOf = (vertex: number): number => leastAngleAt(collapser, vertex) ** COST_POWER;
  const roots = surveyVertices(surface, locked, costOf);
  keepSpecimen(createSpecimen);
  return { ...sizeOfChunk(mesh, locked), roots };
}
