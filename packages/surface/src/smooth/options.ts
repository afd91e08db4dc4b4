import { MeshpipeError, checkChoice } from '@meshpipe/core/internal';
import { checkAngle, checkCount } from '../calculus/checks.js';

/** For each flow: its usual step, the largest that is stable, and the rings of one iteration. */
export const FLOWS = {
  taubin: { step: 0.5, mostStep: 0.65, rings: 2 },
  uniform: { step: 0.5, mostStep: 1, rings: 1 },
  cotangent: { step: 0.5, mostStep: 1, rings: 1 },
  bilaplacian: { step: 0.25, mostStep: 0.5, rings: 2 },
} as const;

export type SmoothMethod = keyof typeof FLOWS;

export interface SmoothOptions {
  /** Default: `taubin`, which does not shrink. */
  readonly method?: SmoothMethod;
  /** Default: 10. */
  readonly iterations?: number;
  /** The share of its Laplacian that a vertex moves by. Default: 0.5; 0.25 for `bilaplacian`. */
  readonly step?: number;
  /** For `cotangent`: the time of one iteration of mean curvature flow. `step` is then a limit. */
  readonly timeStep?: number;
  /** Holds the edges where faces turn by more degrees. */
  readonly featureAngle?: number;
}

export interface SmoothSettings extends Required<Omit<SmoothOptions, 'featureAngle'>> {
  readonly featureAngle?: number;
}

/** Each vertex is counted once. All but the first kind are held still. */
export interface SmoothReport {
  readonly freeVertices: number;
  readonly borderVertices: number;
  /** On a sharp edge, a line cell or a point cell. */
  readonly featureVertices: number;
  readonly nonManifoldVertices: number;
}

/** Taubin's filter lifts its pass band a little each time: after this many, to nearly double. */
const MOST_TAUBIN_ITERATIONS = 1000;
const MOST_ITERATIONS = 100_000;

export function resolveSmooth(options: SmoothOptions): SmoothSettings {
  const { method = 'taubin', iterations = 10, timeStep = Infinity, featureAngle } = options;
  checkChoice('--method', method, Object.keys(FLOWS));
  const most = method === 'taubin' ? MOST_TAUBIN_ITERATIONS : MOST_ITERATIONS;
  checkCount('--iterations', iterations, 0, most);
  checkAngle('--feature-angle', featureAngle);
  const { step = FLOWS[method].step } = options;
  if (!(step > 0 && step <= FLOWS[method].mostStep)) {
    const wanted = `above 0 and at most ${FLOWS[method].mostStep} for ${method} to be stable`;
    throw new MeshpipeError('usage', `--step must be ${wanted}, not ${step}`);
  }
  if (!(timeStep > 0)) {
    throw new MeshpipeError('usage', `--time-step must be above 0, not ${timeStep}`);
  }
  if (timeStep < Infinity && method !== 'cotangent') {
    throw new MeshpipeError('usage', '--time-step needs --method cotangent');
  }
  return { method, iterations, step, timeStep, featureAngle };
}
