import type { Halfedge } from '@meshpipe/directed-edge';
import type { Surface } from '../surface.js';
import type { Patch } from './patch.js';
import type { Step } from './step.js';

/** The correction is at most this many times the step's own RMS error. */
const LARGEST_CORRECTION = Number(process.env.VOL ?? 2);

/**
 * Quadrics place a vertex close to the planes round it, but the faces between such vertices cut
 * through curved surfaces, always on the same side. Moving the vertex along its normal until the
 * collapse keeps the volume (Lindstrom and Turk: Fast and memory efficient polygonal
 * simplification) removes that bias. Where the planes meet exactly, it stays exactly.
 */
export class VolumeKeeper {
  private readonly surface: Surface;
  private readonly patch: Patch;
  /** The sum of the faces' normals, twice their areas long; then six times the volume swept. */
  private readonly sums = new Float64Array(4);

  constructor(surface: Surface, patch: Patch) {
    this.surface = surface;
    this.patch = patch;
  }

  /** Changes the offset of a step whose patch is set and whose edge has two faces. */
  correct(step: Step): void {
    const { patch, sums } = this;
    sums.fill(0);
    this.addFace(patch.edge, step);
    this.addFace(patch.twin, step);
    for (let i = 0; i < patch.count; i++) this.addFace(patch.corner(i), step);
    const length = Math.sqrt(sums[0] * sums[0] + sums[1] * sums[1] + sums[2] * sums[2]);
    if (length === 0) return;
    const limit = LARGEST_CORRECTION * Math.sqrt(step.squaredError);
    const shift = Math.max(-limit, Math.min(limit, -sums[3] / length));
    for (let axis = 0; axis < 3; axis++) step.offset[axis] += (shift * sums[axis]) / length;
  }

  private addFace(h: Halfedge, { kept, offset }: Step): void {
    const { positions, topology } = this.surface;
    const { sums } = this;
    const a = 3 * topology.origin(h);
    const b = 3 * topology.target(h);
    const c = 3 * topology.apex(h);
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    sums[0] += x;
    sums[1] += y;
    sums[2] += z;
    sums[3] +=
      x * (positions[3 * kept] - positions[a] + offset[0]) +
      y * (positions[3 * kept + 1] - positions[a + 1] + offset[1]) +
      z * (positions[3 * kept + 2] - positions[a + 2] + offset[2]);
  }
}
