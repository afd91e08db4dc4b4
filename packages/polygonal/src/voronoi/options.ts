import { MeshpipeError, isEmptyBounds, type Bounds } from '@meshpipe/core/internal';
import type { OutlineOptions } from '@meshpipe/refinement';
import type { Box } from './box.js';

export interface VoronoiOptions extends OutlineOptions {
  /** Clips the cells of bare points to this box, instead of to their convex hull. */
  readonly box?: Box;
  /** Takes sites by x and y although their z differs. The cells then lie at z = 0. */
  readonly planar?: boolean;
  /** Gives the triangles with the areas of their boxes and their dual lengths, instead of cells. */
  readonly controlVolumes?: boolean;
  /** Reports whether the triangles are fit for the box method, and which edges are not. */
  readonly check?: boolean;
}

export function checkOptions({ box, controlVolumes, check }: VoronoiOptions): void {
  if (!box) return;
  if (box.length !== 4 || !box.every(Number.isFinite) || box[0] >= box[2] || box[1] >= box[3]) {
    throw new MeshpipeError(
      'usage',
      `--box must be finite, with xmin,ymin below xmax,ymax, not ${box.join()}`,
    );
  }
  if (controlVolumes || check) {
    const flag = check ? '--check' : '--control-volumes';
    throw new MeshpipeError('usage', `${flag} is about triangles, which --box does not clip`);
  }
}

export function boxWithoutPoints(): MeshpipeError {
  const reason = 'this mesh has a domain of its own';
  return new MeshpipeError('usage', `--box is for bare points, and ${reason}`);
}

/** The z of the cells. Points in space have other cells than their shadows, so users must ask. */
export function heightOfPlane(bounds: Bounds, { planar }: VoronoiOptions): number {
  const [low, high] = [bounds.min[2], bounds.max[2]];
  if (low === high) return low;
  if (planar || isEmptyBounds(bounds)) return 0;
  throw new MeshpipeError(
    'input',
    `the input is not planar: its z runs from ${low} to ${high}; --planar takes it by x and y`,
  );
}
