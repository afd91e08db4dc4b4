import type { Blueprint } from '../blueprint.js';
import type { Patch, Surface } from './surface.js';
import { triangulateSurface } from './tiling.js';

/** Writes the heights of a row of points, which must depend on their own x and y alone. */
export type Relief = (xs: Float64Array, y: number, heights: Float64Array) => void;

/** The unit square, facing up. It is flat unless `relief` lifts it. */
export function heightField(patch: Patch, relief?: Relief): Blueprint {
  const place: Surface['place'] = (window, positions) => {
    const xs = new Float64Array(window.columns + 1);
    for (let i = 0; i < xs.length; i++) xs[i] = (window.column + i) / patch.columns;
    const heights = new Float64Array(xs.length);
    for (let row = 0, at = 0; row <= window.rows; row++) {
      const y = (window.row + row) / patch.rows;
      relief?.(xs, y, heights);
      for (let i = 0; i < xs.length; i++) {
        positions[at++] = xs[i];
        positions[at++] = y;
        positions[at++] = heights[i];
      }
    }
  };
  return triangulateSurface({ patches: [patch], place });
}
