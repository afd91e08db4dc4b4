import { MeshpipeError } from '@meshpipe/core';

export interface HoleOptions {
  /**
   * The most edges of a hole to fill. The outer rim of a sheet is no hole, but `'all'` closes
   * that too. Default: 100.
   */
  readonly maxHole?: number | 'all';
  /** Whether patches get inner vertices, to match the density and the curvature around them. */
  readonly refine?: boolean;
}

export interface HoleReport {
  readonly holesFilled: number;
  readonly facesAdded: number;
  readonly verticesAdded: number;
  /** Vertices that became one with another, where a rim touched itself. */
  readonly verticesJoined: number;
  readonly borderEdgesLeft: number;
}

export type HoleSettings = Required<HoleOptions>;

export const NO_HOLES: HoleReport = {
  holesFilled: 0,
  facesAdded: 0,
  verticesAdded: 0,
  verticesJoined: 0,
  borderEdgesLeft: 0,
};

const DEFAULT_MAX_HOLE = 100;

export function resolveHoleSettings(options: HoleOptions): HoleSettings {
  const { maxHole = DEFAULT_MAX_HOLE, refine = true } = options;
  if (maxHole !== 'all' && !(Number.isInteger(maxHole) && maxHole >= 0)) {
    throw new MeshpipeError('usage', `--max-hole must be a number of edges or all, not ${maxHole}`);
  }
  return { maxHole, refine };
}
