import { MeshpipeError, type CellType } from '@meshpipe/core';
import type { OutlineOptions } from '@meshpipe/refinement';

const REPAIRS = ['middle', 'area'] as const;

export type Repair = (typeof REPAIRS)[number];

export interface PolygonizeOptions extends OutlineOptions {
  /**
   * How a region is cut at a barrier's tip: along the tip's `middle` edge, which is the default and
   * the faster, or along the edge that best balances the `area`.
   */
  readonly repair?: Repair;
  /** Attributes whose label borders and seams a polygon may cross. */
  readonly ignore?: readonly string[];
  /**
   * Gives the triangles' edges in place of the polygons: lines with a `class` made of the bits of
   * `EDGE_CLASS`, and a vertex cell at each barrier tip.
   */
  readonly classes?: boolean;
  /** Labels, traverses and repairs on a PEMB of the triangles. It is slower, and no different. */
  readonly compact?: boolean;
}

export interface Settings extends Required<Omit<PolygonizeOptions, keyof OutlineOptions>> {
  readonly map: boolean;
}

/** Other faces are cut one by one, and stream. Polygons may overlap or have holes: an outline. */
export const takesAllButPolygons = (type: CellType): boolean => type !== 'polygon';

export function resolveSettings(options: PolygonizeOptions, map: boolean): Settings {
  const { repair = 'middle', ignore = [], classes = false, compact = false } = options;
  if (!REPAIRS.includes(repair)) {
    throw new MeshpipeError('usage', `--repair must be middle or area, not ${repair}`);
  }
  if (map && classes) {
    throw new MeshpipeError('usage', '--classes writes no polygons to map to; leave out --map');
  }
  return { repair, ignore, classes, compact, map };
}

export function nothingToMap(): MeshpipeError {
  const fault = "--map numbers the input's triangles, so it must have those and no other faces";
  return new MeshpipeError('input', `${fault}; run triangulate first`);
}
