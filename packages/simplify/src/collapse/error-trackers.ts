import { Growable, NONE } from '@meshpipe/core/internal';
import { NO_HALFEDGE, faceOf } from '@meshpipe/directed-edge';
import { Probe } from '@meshpipe/geometry/internal';
import type { Settings } from '../options.js';
import type { Surface } from '../surface.js';
import type { PatchShape } from './patch-shape.js';
import type { Patch } from './patch.js';

/** An error that is kept face by face. */
export interface ErrorTracker {
  /** The largest error in the patch after its edit. Past `limit` it may stop early. */
  measure(limit: number): number;
  /** Makes the last measurement the truth. Call before the topology changes. */
  commit(): void;
}

/** Each face sums the distances by which edits have lifted it (Schroeder, Zarge, Lorensen). */
class AccumulatedError implements ErrorTracker {
  private readonly patch: Patch;
  private readonly shape: PatchShape;
  private readonly errors: Float64Array;
  private readonly pending = new Growable(new Float64Array(32));

  constructor(surface: Surface, patch: Patch, shape: PatchShape) {
    this.patch = patch;
    this.shape = shape;
    this.errors = surface.faceState('errors', 1).values;
  }

  measure(): number {
    const { patch, errors, pending } = this;
    // What lay on the faces of the edge may now lie on any face of the patch.
    const ofTwin = patch.twin === NO_HALFEDGE ? 0 : errors[faceOf(patch.twin)];
    const inherited = Math.max(errors[faceOf(patch.edge)], ofTwin);
    let largest = inherited;
    pending.length = 0;
    for (let i = 0; i < patch.count; i++) {
      const error = Math.max(inherited, errors[faceOf(patch.corner(i))]) + this.shape.rise(i);
      pending.push(error);
      largest = Math.max(largest, error);
    }
    return largest;
  }

  commit(): void {
    const { patch, errors, pending } = this;
    for (let i = 0; i < patch.count; i++) errors[faceOf(patch.corner(i))] = pending.values[i];
  }
}

/**
 * Each face lists the original vertices that are nearest to it (Klein, Liebich, Straßer), so the
 * distance from them to the mesh is bounded. The lists cannot travel between chunks.
 */
class HausdorffError implements ErrorTracker {
  private readonly surface: Surface;
  private readonly patch: Patch;
  private readonly originals: Float64Array;
  private readonly firstOfFace: Int32Array;
  private readonly nextInFace: Int32Array;
  /** Pairs of an original vertex and its new face. */
  private readonly pending = new Growable(new Int32Array(64));
  private readonly probe = new Probe();
  private largestSquared = 0;

  constructor(surface: Surface, patch: Patch) {
    const { topology } = surface;
    this.surface = surface;
    this.patch = patch;
    this.originals = surface.positions.slice();
    this.firstOfFace = new Int32Array(topology.faceSlots).fill(NONE);
    this.nextInFace = new Int32Array(topology.vertexSlots);
    for (let vertex = 0; vertex < topology.vertexSlots; vertex++) {
      const h = topology.firstOutgoing(vertex);
      if (h !== NO_HALFEDGE) this.enlist(vertex, faceOf(h));
    }
  }

  measure(limit: number): number {
    const { patch } = this;
    // A lone ear has no patch to hand its vertices to.
    if (patch.count === 0) return Infinity;
    this.pending.length = 0;
    this.largestSquared = 0;
    if (patch.isCollapse) this.reassign(faceOf(patch.edge));
    if (patch.isCollapse && patch.twin !== NO_HALFEDGE) this.reassign(faceOf(patch.twin));
    for (let i = 0; i < patch.count && this.largestSquared <= limit * limit; i++) {
      this.reassign(faceOf(patch.corner(i)));
    }
    return Math.sqrt(this.largestSquared);
  }

  commit(): void {
    const { patch, pending } = this;
    for (let i = 0; i < patch.count; i++) this.firstOfFace[faceOf(patch.corner(i))] = NONE;
    for (let at = 0; at < pending.length; at += 2) {
      this.enlist(pending.values[at], pending.values[at + 1]);
    }
  }

  private enlist(original: number, face: number): void {
    this.nextInFace[original] = this.firstOfFace[face];
    this.firstOfFace[face] = original;
  }

  private reassign(face: number): void {
    const { patch, probe, originals } = this;
    const { positions, topology } = this.surface;
    for (let point = this.firstOfFace[face]; point !== NONE; point = this.nextInFace[point]) {
      probe.moveTo(originals[3 * point], originals[3 * point + 1], originals[3 * point + 2]);
      let nearest = 0;
      for (let i = 0; i < patch.count; i++) {
        const h = patch.corner(i);
        const tip = patch.newVertices[i];
        if (probe.tryTriangle(positions, tip, topology.target(h), topology.apex(h))) nearest = i;
      }
      this.pending.push(point);
      this.pending.push(faceOf(patch.corner(nearest)));
      this.largestSquared = Math.max(this.largestSquared, probe.squaredDistance);
    }
  }
}

/** Undefined for the quadric metric, which the costs keep vertex by vertex. */
export function createTracker(
  metric: Settings['metric'],
  surface: Surface,
  patch: Patch,
  shape: PatchShape,
): ErrorTracker | undefined {
  if (metric === 'accumulated') return new AccumulatedError(surface, patch, shape);
  return metric === 'hausdorff' ? new HausdorffError(surface, patch) : undefined;
}
