import type { Surface } from './surface.js';
import { dot, writeOffset } from './vectors.js';

/** For each vertex on a feature line, how far its two edges may be from the original line. */
export class LineDrifts {
  private readonly positions: Float64Array;
  private readonly drifts: Float64Array;
  private readonly along = new Float64Array(3);
  private readonly across = new Float64Array(3);

  constructor(surface: Surface) {
    this.positions = surface.positions;
    this.drifts = surface.vertexState('drifts', 1).values;
  }

  /** The line's two edges at the removed vertex become one: the drift grows by their height. */
  after(kept: number, removed: number, beyond: number): number {
    const { positions, along, across } = this;
    writeOffset(positions, kept, beyond, along);
    writeOffset(positions, kept, removed, across);
    const share = Math.min(1, Math.max(0, dot(along, across) / dot(along, along) || 0));
    for (let axis = 0; axis < 3; axis++) across[axis] -= share * along[axis];
    return this.drifts[removed] + Math.sqrt(dot(across, across));
  }

  commit(kept: number, beyond: number, drift: number): void {
    const { drifts } = this;
    drifts[kept] = Math.max(drifts[kept], drift);
    drifts[beyond] = Math.max(drifts[beyond], drift);
  }
}
