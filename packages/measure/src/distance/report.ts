import { MeshpipeError, diagonalOf, type Bounds } from '@meshpipe/core/internal';
import { QUERY_SIZE, SQUARED_DISTANCE } from './sampling.js';

export interface DistanceOptions {
  /** About how many points to spread over each mesh, beside its vertices. Default: 200,000. */
  readonly samples?: number;
  /** Chooses the points. Default: 1. */
  readonly seed?: number;
}

export interface Distances {
  /** The largest distance, over the samples and all vertices. */
  readonly hausdorff: number;
  /** The root of the mean squared distance, over the samples. */
  readonly rms: number;
  readonly mean: number;
}

export interface OneWayDistances extends Distances {
  /** Over the report's `diagonal`. */
  readonly relative: Distances;
  readonly samples: number;
}

/** Both ways together, with equal weight. The distance to an empty mesh is Infinity. */
export interface DistanceReport extends OneWayDistances {
  /** Of the box around the first mesh. */
  readonly diagonal: number;
  /** From the points of the first mesh to the second. */
  readonly aToB: OneWayDistances;
  readonly bToA: OneWayDistances;
}

export interface Sums {
  readonly samples: number;
  readonly sum: number;
  readonly sumOfSquares: number;
  readonly largest: number;
}

export const NO_SUMS: Sums = { samples: 0, sum: 0, sumOfSquares: 0, largest: 0 };

const DEFAULT_SAMPLES = 200_000;
/** With fewer, chance could leave a mesh with no sample at all. */
const LEAST_SAMPLES = 100;
const MOST_SAMPLES = 1e9;

export function resolveDistanceOptions(options: DistanceOptions): Required<DistanceOptions> {
  const { samples = DEFAULT_SAMPLES, seed = 1 } = options;
  if (!Number.isInteger(samples) || samples < LEAST_SAMPLES || samples > MOST_SAMPLES) {
    throw new MeshpipeError(
      'usage',
      `--samples must be a whole number from ${LEAST_SAMPLES} to ${MOST_SAMPLES}, not ${samples}`,
    );
  }
  if (!Number.isSafeInteger(seed)) {
    throw new MeshpipeError('usage', `--seed must be a whole number, not ${seed}`);
  }
  return { samples, seed };
}

export function sumQueries(queries: Float64Array): Sums {
  let { samples, sum, sumOfSquares, largest } = NO_SUMS;
  for (let at = 0; at < queries.length; at += QUERY_SIZE) {
    const distance = Math.sqrt(queries[at + SQUARED_DISTANCE]);
    largest = Math.max(largest, distance);
    samples++;
    sum += distance;
    sumOfSquares += queries[at + SQUARED_DISTANCE];
  }
  return { samples, sum, sumOfSquares, largest };
}

export function addSums(a: Sums, b: Sums): Sums {
  return {
    samples: a.samples + b.samples,
    sum: a.sum + b.sum,
    sumOfSquares: a.sumOfSquares + b.sumOfSquares,
    largest: Math.max(a.largest, b.largest),
  };
}

/** Vertices count towards the largest distance alone. */
export function withVertices(samples: Sums, vertices: Sums): Sums {
  return { ...samples, largest: Math.max(samples.largest, vertices.largest) };
}

const ratio = (amount: number, whole: number): number => (amount === 0 ? 0 : amount / whole);

export function reportDistances(forth: Sums, back: Sums, boundsOfA: Bounds): DistanceReport {
  const diagonal = diagonalOf(boundsOfA);
  const describe = (...ways: Sums[]): OneWayDistances => {
    const average = (key: keyof Sums): number =>
      ways.reduce((total, way) => total + ratio(way[key], way.samples), 0) / ways.length;
    const { largest: hausdorff, samples } = ways.reduce(addSums);
    const [rms, mean] = [Math.sqrt(average('sumOfSquares')), average('sum')];
    const relative = {
      hausdorff: ratio(hausdorff, diagonal),
      rms: ratio(rms, diagonal),
      mean: ratio(mean, diagonal),
    };
    return { hausdorff, rms, mean, relative, samples };
  };
  return { ...describe(forth, back), diagonal, aToB: describe(forth), bToA: describe(back) };
}
