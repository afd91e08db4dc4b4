import {
  MeshpipeError,
  parseLength,
  resolveLength,
  diagonalOf,
  type Bounds,
  type Length,
} from '@meshpipe/core/internal';

const CHOICES = {
  method: ['collapse', 'stream', 'cluster', 'cluster-collapse', 'normal'],
  operator: ['edge', 'halfedge', 'vertex', 'pair'],
  metric: ['quadric', 'accumulated', 'hausdorff'],
  rank: ['error', 'roundness', 'normal'],
  representative: ['quadric', 'mean', 'center'],
} as const;

type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];

/** Give `ratio` or `cells`, or `error`, or a count and an error to stop at whichever comes first. */
export interface SimplifyOptions {
  /** The share of the triangles to keep, above 0 and up to 1. */
  readonly ratio?: number;
  /** The number of triangles to keep. */
  readonly cells?: number;
  /** The largest error, as `metric` measures it. */
  readonly error?: Length;
  /**
   * - `collapse` (default): cheapest edge first, over the whole mesh.
   * - `stream`: the best of 8 random edges, and the same ratio in every chunk.
   * - `cluster`: one vertex for each cell of a grid. It takes any soup and may change the topology.
   * - `cluster-collapse`: clusters to four times the count, then collapses.
   * - `normal`: the shortest edge among those whose faces lie flat enough, to its midpoint.
   */
  readonly method?: Choice<'method'>;
  /**
   * - `edge` (default): the ends of an edge meet at the best place.
   * - `halfedge`: they meet at one end, so every vertex is an original one.
   * - `vertex`: a vertex goes and its hole is filled with the roundest triangles.
   * - `pair`: like `edge`, also for unjoined vertices within `pairDistance`. It may change the
   *   topology, and needs the whole mesh in memory.
   */
  readonly operator?: Choice<'operator'>;
  /**
   * - `quadric` (default): a vertex's RMS distance to the planes it stands for. An estimate.
   * - `accumulated`: the sum of the steps that moved each face. Pessimistic.
   * - `hausdorff`: the distance from the original vertices to the result. A bound, and it needs
   *   the whole mesh in memory.
   */
  readonly metric?: Choice<'metric'>;
  /** What goes first: the least quadric error, the roundest triangles or the least creases. */
  readonly rank?: Choice<'rank'>;
  /** Where a cluster's vertex goes. Default: `quadric`. */
  readonly representative?: Choice<'representative'>;
  readonly pairDistance?: Length;
  /** Scales the weight of `color`, `normal` and `uv` against the shape. Default: 1. */
  readonly attributeWeight?: number;
  /** Attributes that are carried along, but whose borders and seams need not be kept. */
  readonly ignore?: readonly string[];
  /**
   * Keeps every vertex of the mesh's borders, so that neighbouring tiles still fit. For the
   * `normal` method it is on by default, and also holds the non-manifold edges.
   */
  readonly lockBorders?: boolean;
  /** For the `stream` method. Default: 1. */
  readonly seed?: number;
}

/** The options with defaults, in model units. Plain data. */
export interface Settings {
  readonly method: Choice<'method'>;
  readonly operator: Choice<'operator'>;
  readonly metric: Choice<'metric'>;
  readonly rank: Choice<'rank'>;
  readonly representative: Choice<'representative'>;
  /** 0 when only the error decides. */
  readonly targetCount: number;
  readonly maxError: number;
  readonly pairDistance: number;
  /** The length that attribute errors are measured against. */
  readonly attributeScale: number;
  readonly ignore: readonly string[];
  readonly lockBorders: boolean;
  readonly seed: number;
}

function need(holds: boolean, fault: string): void {
  if (!holds) throw new MeshpipeError('usage', fault);
}

function checkTarget({ ratio, cells, error, method }: SimplifyOptions): void {
  const hasCount = ratio !== undefined || cells !== undefined;
  need(hasCount || error !== undefined, 'simplify needs --ratio, --cells or --error');
  need(ratio === undefined || cells === undefined, 'give --ratio or --cells, not both');
  need(ratio === undefined || (ratio > 0 && ratio <= 1), '--ratio must be above 0 and at most 1');
  need(
    cells === undefined || (Number.isInteger(cells) && cells > 0),
    '--cells must be a whole number from 1',
  );
  if (error !== undefined) parseLength(error, '--error');
  if (method === 'cluster-collapse') {
    need(error === undefined, '--method cluster-collapse takes --ratio or --cells, not --error');
  }
}

function checkCombination(options: SimplifyOptions): void {
  const { method = 'collapse', operator, pairDistance } = options;
  const refuse = (names: (keyof SimplifyOptions)[], reason: string): void => {
    for (const name of names) {
      const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
      need(options[name] === undefined, `--${flag} does not go with ${reason}`);
    }
  };
  if (method === 'cluster') {
    refuse(['operator', 'metric', 'rank', 'attributeWeight', 'lockBorders'], '--method cluster');
  }
  if (method === 'cluster-collapse') refuse(['metric', 'lockBorders'], `--method ${method}`);
  if (method === 'normal') {
    refuse(['operator', 'metric', 'rank', 'attributeWeight'], '--method normal');
  }
  if (!method.startsWith('cluster')) refuse(['representative'], `--method ${method}`);
  if (operator === 'pair') {
    need(method === 'collapse', `--operator pair does not go with --method ${method}`);
    refuse(['metric', 'rank', 'attributeWeight'], '--operator pair');
  }
  need(
    (operator === 'pair') === (pairDistance !== undefined),
    '--operator pair and --pair-distance go together',
  );
  if (pairDistance !== undefined) parseLength(pairDistance, '--pair-distance');
}

/** @throws MeshpipeError naming the first option that is wrong. */
export function checkOptions(options: SimplifyOptions): void {
  for (const [name, choices] of Object.entries<readonly string[]>(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    need(
      value === undefined || choices.includes(value),
      `--${name} must be one of ${choices.join(', ')}`,
    );
  }
  checkTarget(options);
  checkCombination(options);
  const { attributeWeight = 1, seed = 1 } = options;
  need(attributeWeight >= 0 && attributeWeight < Infinity, '--attribute-weight must be 0 or more');
  need(Number.isSafeInteger(seed), '--seed must be a whole number');
}

/** @param count What `ratio` is a share of. */
export function resolveSettings(options: SimplifyOptions, count: number, bounds: Bounds): Settings {
  const { ratio, cells, error, pairDistance = 0, attributeWeight = 1 } = options;
  return {
    method: options.method ?? 'collapse',
    operator: options.operator ?? 'edge',
    metric: options.metric ?? 'quadric',
    rank: options.rank ?? 'error',
    representative: options.representative ?? 'quadric',
    targetCount: cells ?? (ratio === undefined ? 0 : Math.max(1, Math.round(ratio * count))),
    maxError: error === undefined ? Infinity : resolveLength(error, bounds),
    pairDistance: resolveLength(pairDistance, bounds),
    attributeScale: attributeWeight * diagonalOf(bounds),
    ignore: options.ignore ?? [],
    lockBorders: options.lockBorders ?? options.method === 'normal',
    seed: options.seed ?? 1,
  };
}
