import {
  MeshpipeError,
  parseLength,
  resolveLength,
  type Bounds,
  type Length,
} from '@meshpipe/core/internal';
import { checkAngle, checkCount } from '../calculus/checks.js';

export interface RemeshOptions {
  /** The edge length to aim at; with `adaptive`, the longest. Default: the mean edge length. */
  readonly length?: Length;
  /** Edges whose faces' normals differ by more degrees are kept as creases. Default: none are. */
  readonly featureAngle?: number;
  /** Default: 5. */
  readonly iterations?: number;
  /** Shortens the edges where the surface bends. */
  readonly adaptive?: boolean;
  /** With `adaptive`: the gap to aim at between faces and the surface. Default: length / 50. */
  readonly error?: Length;
  /** With `adaptive`: the shortest length to aim at. Default: length / 8. */
  readonly minLength?: Length;
}

/** In model units. */
export interface Settings {
  readonly length: number;
  readonly featureAngle?: number;
  readonly iterations: number;
  readonly grading?: Grading;
}

export interface Grading {
  readonly error: number;
  readonly minLength: number;
}

/** Sums over some triangles. */
export interface Extent {
  readonly triangles: number;
  readonly area: number;
  readonly perimeter: number;
}

const MOST_ITERATIONS = 100;

/** The area of an equilateral triangle with sides of 1. */
export const UNIT_AREA = Math.sqrt(3) / 4;

function demand(holds: boolean, message: string): void {
  if (!holds) throw new MeshpipeError('usage', message);
}

export function checkOptions(options: RemeshOptions): void {
  const { length, error, minLength, adaptive, featureAngle, iterations = 1 } = options;
  const lengths = { '--length': length, '--error': error, '--min-length': minLength };
  for (const [name, value] of Object.entries(lengths)) {
    if (value === undefined) continue;
    demand(parseFloat(String(parseLength(value, name))) > 0, `${name} must be above 0`);
    demand(name === '--length' || adaptive === true, `${name} needs --adaptive`);
  }
  checkAngle('--feature-angle', featureAngle);
  checkCount('--iterations', iterations, 1, MOST_ITERATIONS);
}

export function resolveSettings(options: RemeshOptions, bounds: Bounds, extent: Extent): Settings {
  const { featureAngle, iterations = 5 } = options;
  const meanLength = extent.perimeter / Math.max(1, 3 * extent.triangles);
  const length = resolveLength(options.length ?? meanLength, bounds);
  if (!options.adaptive) return { length, featureAngle, iterations };
  const error = resolveLength(options.error ?? length / 50, bounds);
  const minLength = resolveLength(options.minLength ?? length / 8, bounds);
  demand(minLength <= length, `--min-length must not be above the length, ${brief(length)}`);
  return { length, featureAngle, iterations, grading: { error, minLength } };
}

const brief = (value: number): number => Number(value.toPrecision(3));

export function refuseAbsurd({ length, grading }: Settings, triangles: number, most: number): void {
  const cause = grading
    ? `lengths from ${brief(grading.minLength)} to ${brief(length)}`
    : `--length ${brief(length)}`;
  demand(
    triangles <= most,
    `${cause} would make about ${triangles.toPrecision(2)} triangles, and the limit is ` +
      `${most.toPrecision(2)}; give a longer length`,
  );
}
