import { MeshpipeError, checkChoice } from '@meshpipe/core/internal';

const METHODS = ['rep1', 'rep2', 'rep3'] as const;
const CRITERIA = ['volume', 'longest-edge'] as const;
const OPERATIONS = ['least', 'curvature', 'erode', 'dilate'] as const;

export type Criterion = (typeof CRITERIA)[number];

export interface LabelOptions {
  /** The cell attribute with the labels. Default: `label`, `material`, or the only candidate. */
  readonly attribute?: string;
}

export interface RepairLabelsOptions extends LabelOptions {
  /**
   * `rep1`, the default, relabels, then inserts points, then anneals. `rep2` inserts first, and
   * changes least. `rep3` only anneals, and keeps the cells.
   */
  readonly method?: (typeof METHODS)[number];
  /** What makes a piece the largest, which erosion keeps. Default: `volume`. */
  readonly criterion?: Criterion;
  /**
   * How relabelling chooses between erosion and dilation. `least`, the default, takes the one that
   * changes less, and on a tie asks the curvature. `curvature` always asks it, as the paper does.
   */
  readonly operation?: (typeof OPERATIONS)[number];
  /** False to add no points. */
  readonly insert?: boolean;
  /** False to leave `boundaryDistance` out of the report, which saves time. */
  readonly distance?: boolean;
  /** For annealing. Default: 1. */
  readonly seed?: number;
  readonly onWarning?: (message: string) => void;
}

export type Settings = Required<Omit<RepairLabelsOptions, 'attribute' | 'onWarning'>>;

export function resolveSettings(options: RepairLabelsOptions): Settings {
  const { method = 'rep1', criterion = 'volume', operation = 'least' } = options;
  const { insert = true, distance = true, seed = 1 } = options;
  checkChoice('--method', method, METHODS);
  checkChoice('--criterion', criterion, CRITERIA);
  checkChoice('--operation', operation, OPERATIONS);
  if (!Number.isSafeInteger(seed)) {
    throw new MeshpipeError('usage', `--seed must be a whole number, not ${seed}`);
  }
  return { method, criterion, operation, insert: insert && method !== 'rep3', distance, seed };
}
