import { MeshpipeError, parseLength, type Length } from '@meshpipe/core/internal';
import type { OutlineOptions } from '../outline/triangulate-outline.js';

const CHOICES = {
  selector: ['terminal-edge', 'lepp-1998', 'circumcenter'],
  driver: ['iterative', 'recursive', 'one-scan'],
  scanOrder: ['triangle', 'edge'],
} as const;

export type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];

/** The largest area of a triangle whose centroid is at x, y. Above 0, and Infinity for none. */
export type SizeFunction = (x: number, y: number) => number;

export interface RefineOptions extends OutlineOptions {
  /** In degrees, from 0 to 30. Default: 28. */
  readonly minAngle?: number;
  /** Where several bounds on area apply, the least counts. */
  readonly maxArea?: number | SizeFunction;
  /** The largest area of a triangle with each `label`. A region's seed may give one too. */
  readonly regionAreas?: Readonly<Record<number, number>>;
  /**
   * Where a vertex goes to remove a bad triangle.
   * - `terminal-edge` (default): on the edge that ends its Lepp, or on a segment along the way.
   * - `lepp-1998`: on a segment of its own, or else on the edge that ends its Lepp.
   * - `circumcenter`: at its circumcentre, or on a segment that this is too near to.
   */
  readonly selector?: Choice<'selector'>;
  /**
   * - `iterative` (default): the largest bad triangle first.
   * - `recursive`: the bad triangles that an insertion makes first, down to `depth`.
   * - `one-scan`: like `recursive`, along a fixed list of the input's small edges. Approximate.
   */
  readonly driver?: Choice<'driver'>;
  /** Default: no limit for `recursive`, and 1 for `one-scan`. Bounds on area hold at any depth. */
  readonly depth?: number;
  /** Whether `one-scan` starts at the largest `triangle` (default) or the longest small `edge`. */
  readonly scanOrder?: Choice<'scanOrder'>;
  /** Makes `one-scan` remove the triangles with two small angles first. */
  readonly presplit?: boolean;
  /** False splits a segment in the middle even at a sharp corner, as the papers do. */
  readonly shells?: boolean;
  /** Afterwards removes each obtuse angle that faces a segment. That may cost small angles. */
  readonly nonObtuse?: boolean;
  /** No edge is split into shorter ones. Default: near the coordinates' precision. */
  readonly minEdge?: Length;
  /** Refinement stops when it has added this many. The default only stops a runaway. */
  readonly maxAdded?: number;
  /** Adds the cell attribute `poor`: 1 at a sharp corner, 2 for a small angle, 3 if too large. */
  readonly markPoor?: boolean;
  /** Adds the statistics of each stage to the report. */
  readonly stats?: boolean;
}

export const DEFAULT_MIN_ANGLE = 28;
const LARGEST_MIN_ANGLE = 30;
const MOST_DEPTH = 100;

export function need(holds: boolean, fault: string): void {
  if (!holds) throw new MeshpipeError('usage', fault);
}

function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function checkTargets({ minAngle = 0, maxArea = 1, regionAreas = {} }: RefineOptions): void {
  need(
    minAngle >= 0 && minAngle <= LARGEST_MIN_ANGLE,
    `--min-angle must be from 0 to ${LARGEST_MIN_ANGLE}: above that, refinement need not end`,
  );
  need(typeof maxArea === 'function' || maxArea > 0, '--max-area must be above 0');
  for (const [label, area] of Object.entries(regionAreas)) {
    need(Number.isFinite(Number(label)), `--region-areas has "${label}" in place of a label`);
    need(area > 0, `--region-areas must be above 0, and is ${area} for label ${label}`);
  }
}

function checkDriver(options: RefineOptions): void {
  const { driver = 'iterative', depth } = options;
  need(
    depth === undefined || (Number.isInteger(depth) && depth >= 0 && depth <= MOST_DEPTH),
    `--depth must be a whole number from 0 to ${MOST_DEPTH}`,
  );
  need(
    depth === undefined || driver !== 'iterative',
    '--depth needs --driver recursive or one-scan',
  );
  for (const name of ['scanOrder', 'presplit'] as const) {
    need(!options[name] || driver === 'one-scan', `${flagOf(name)} needs --driver one-scan`);
  }
}

/** @throws MeshpipeError naming the first option that is wrong. */
export function checkOptions(options: RefineOptions): void {
  for (const [name, choices] of Object.entries<readonly string[]>(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    need(
      value === undefined || choices.includes(value),
      `${flagOf(name)} must be one of ${choices.join(', ')}`,
    );
  }
  checkTargets(options);
  checkDriver(options);
  const { minEdge = 0, maxAdded = 0 } = options;
  parseLength(minEdge, '--min-edge');
  need(Number.isSafeInteger(maxAdded) && maxAdded >= 0, '--max-added must be a whole number');
}
