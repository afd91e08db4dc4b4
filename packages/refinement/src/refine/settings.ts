import { resolveLength, type Bounds, type Seed } from '@meshpipe/core/internal';
import {
  DEFAULT_MIN_ANGLE,
  type Choice,
  type RefineOptions,
  type SizeFunction,
} from './options.js';

/** The options with defaults, in model units. Plain data, but for `size`. */
export interface Settings {
  readonly minAngle: number;
  readonly maxArea: number;
  readonly size?: SizeFunction;
  readonly labelAreas: readonly (readonly [label: number, area: number])[];
  readonly seeds: readonly Seed[];
  readonly selector: Choice<'selector'>;
  readonly driver: Choice<'driver'>;
  readonly depth: number;
  readonly scanOrder: Choice<'scanOrder'>;
  readonly shells: boolean;
  readonly minEdge: number;
  /** How far rounding may have moved a vertex. */
  readonly rounding: number;
  /** With lines, a vertex's `label` is the marker of the line that it is on. */
  readonly hasLines: boolean;
}

/** An edge of fewer roundings than this has no shape to speak of. */
const LEAST_EDGE_ROUNDINGS = 256;

/** What the settings need to know of the whole triangulation. */
export interface Facts {
  readonly bounds: Bounds;
  readonly hasLines: boolean;
  readonly seeds?: readonly Seed[];
}

export function resolveSettings(
  options: RefineOptions,
  { bounds, hasLines, seeds = [] }: Facts,
): Settings {
  const { maxArea = Infinity, driver = 'iterative', regionAreas = {}, minEdge = 0 } = options;
  const { min, max } = bounds;
  const rounding = Number.EPSILON * Math.max(0, -min[0], -min[1], max[0], max[1]);
  return {
    minAngle: options.minAngle ?? DEFAULT_MIN_ANGLE,
    maxArea: typeof maxArea === 'number' ? maxArea : Infinity,
    size: typeof maxArea === 'function' ? maxArea : undefined,
    labelAreas: Object.entries(regionAreas).map(([label, area]) => [Number(label), area]),
    seeds,
    selector: options.selector ?? 'terminal-edge',
    driver,
    depth: options.depth ?? (driver === 'one-scan' ? 1 : Infinity),
    scanOrder: options.scanOrder ?? 'triangle',
    shells: options.shells ?? true,
    minEdge: Math.max(resolveLength(minEdge, bounds), LEAST_EDGE_ROUNDINGS * rounding),
    rounding,
    hasLines,
  };
}

/** Bisection makes angles of exactly 30° and 90°, so they are compared with this slack. */
export const ANGLE_SLACK = (1e-9 * Math.PI) / 180;
