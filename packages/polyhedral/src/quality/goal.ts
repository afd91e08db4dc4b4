// What refinement is to reach, and whether a tetrahedron does.
import { MeshpipeError, isEmptyBounds, type Bounds, type Precision } from '@meshpipe/core/internal';
import { coplanarPoints } from '../delaunay/tetrahedra-of-points.js';
import type { TetrahedralizeOptions } from './options.js';
import type { Shape } from './shape.js';

/** Plain data. A bound that was not asked for is Infinity. */
export interface Goal {
  /** The least x, y and z, and then the greatest, in the precision of the points. */
  readonly box: Float64Array;
  readonly radiusEdge: number;
  readonly maxVolume: number;
}

/**
 * @param bounds Of the points. They may be empty only if the options have a box.
 * @param mostTetrahedra A volume that needs more is refused.
 */
export function resolveGoal(
  options: TetrahedralizeOptions,
  bounds: Bounds,
  precision: Precision,
  mostTetrahedra: number,
): Goal {
  const { radiusEdge = Infinity, maxVolume = Infinity } = options;
  const sides = options.box ?? [...bounds.min, ...bounds.max];
  const box = Float64Array.from(sides, precision === 'float32' ? Math.fround : Number);
  const sticksOut = (axis: number) =>
    bounds.min[axis] < box[axis] || bounds.max[axis] > box[3 + axis];
  if (!isEmptyBounds(bounds) && [0, 1, 2].some(sticksOut)) {
    const span = [...bounds.min, ...bounds.max].join();
    throw new MeshpipeError(
      'input',
      `the points reach outside --box, to ${span}; crop them or widen it`,
    );
  }
  const volume = (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  if (volume === 0) throw coplanarPoints();
  if (volume / maxVolume > mostTetrahedra) {
    const count = (volume / maxVolume).toPrecision(2);
    throw new MeshpipeError(
      'usage',
      `--max-volume ${maxVolume} would make over ${count} tetrahedra`,
    );
  }
  return { box, radiusEdge, maxVolume };
}

export function isBounded({ radiusEdge, maxVolume }: Goal): boolean {
  return radiusEdge < Infinity || maxVolume < Infinity;
}

export function isPoor({ radiusEdge, maxVolume }: Omit<Goal, 'box'>, shape: Shape): boolean {
  return shape.volume > maxVolume || shape.radius > radiusEdge * shape.shortestEdge;
}
