import { MeshpipeError } from '@meshpipe/core';
import { checkBox, type Box } from '../box.js';

/** With any of these the mesh fills a box, not just the hull of the points. */
export interface TetrahedralizeOptions {
  /** The greatest circumradius of a tetrahedron over its shortest edge. From 1.1; 2 is usual. */
  readonly radiusEdge?: number;
  /** The greatest volume of a tetrahedron. */
  readonly maxVolume?: number;
  /** It must hold all points, and there may be none. Default: their bounding box. */
  readonly box?: Box;
}

/** At 1 and below, a new point need not be further from the others than the edge that it cures. */
const LEAST_RADIUS_EDGE = 1.1;

export function fillsBox({ radiusEdge, maxVolume, box }: TetrahedralizeOptions): boolean {
  return (radiusEdge ?? maxVolume ?? box) !== undefined;
}

export function checkOptions({ radiusEdge, maxVolume, box }: TetrahedralizeOptions): void {
  if (radiusEdge !== undefined && !(radiusEdge >= LEAST_RADIUS_EDGE)) {
    throw new MeshpipeError(
      'usage',
      `--radius-edge must be at least ${LEAST_RADIUS_EDGE}, not ${radiusEdge}`,
    );
  }
  if (maxVolume !== undefined && !(maxVolume > 0)) {
    throw new MeshpipeError('usage', `--max-volume must be above 0, not ${maxVolume}`);
  }
  checkBox(box);
}
