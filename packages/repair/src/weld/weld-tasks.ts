// The steps of an out-of-core weld, in order. See weld-listing.ts.
import {
  Growable,
  concatArrays,
  eachGroup,
  gatherRows,
  hash32,
  numberRange,
  range,
  selectVertices,
  type CellBatch,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import {
  PAGE_ROWS,
  defineTask,
  deliver,
  nest,
  unpackAll,
  type Delivery,
  type Packed,
} from '@meshpipe/stream/internal';
import { dropCollapsed } from './collapsed-cells.js';
import { firstEqualPoints, hashPoints, weldKeys } from './equal-points.js';
import { BlockGrid, firstNearPoints } from './near-points.js';
import { followLeaders } from './weld-mesh.js';

/** Points go to their buckets, and links come back, in batches of this many pages. */
export const BATCH_PAGES = 4;
export const BATCH_ROWS = BATCH_PAGES * PAGE_ROWS;

/** In tolerances. Few points lie near a wall, and a block holds at most 2^18 distinct keys. */
const BUCKET_BLOCK_SIDE = 16;

/** Which points lead others: those with equal `weldKeys`, or those within the tolerance. */
export interface Rule {
  readonly match: 'equal' | 'near';
  readonly tolerance: number;
}

/** Points of one batch, in ascending order, on their way to a bucket. */
export interface Points {
  readonly batch: number;
  readonly rows: Uint32Array;
  readonly positions: Positions;
}

/** Rows of one batch, each with the number of an earlier point that it matches. */
export interface Links {
  readonly rows: Uint32Array;
  readonly leaders: Float64Array;
}

export const weldPage = defineTask(
  import.meta.url,
  'weldPage',
  ({ vertices, tolerance }: { vertices: Vertices; tolerance: number }) => {
    const leaders = firstEqualPoints(weldKeys(vertices.positions, tolerance));
    const { numbers, survivors } = followLeaders(leaders);
    return {
      numbers: nest(new Uint16Array(numbers)),
      survivors: selectVertices(vertices, survivors),
    };
  },
);

interface Addresses {
  readonly rows: Uint32Array;
  readonly buckets: Uint32Array;
}

/** Mixed again, so that the points of a bucket do not crowd the slots of its own table. */
const bucketOf = (hash: number, bucketCount: number): number => (hash32(~hash) >>> 2) % bucketCount;

function addressByKey(keys: Positions, bucketCount: number): Addresses {
  const hashes = hashPoints(keys);
  const buckets = new Uint32Array(hashes.length);
  for (let row = 0; row < hashes.length; row++) buckets[row] = bucketOf(hashes[row], bucketCount);
  return { rows: range(0, hashes.length), buckets };
}

/** A point goes to the bucket of each block that it reaches, so there it meets all it is near. */
function addressByBlock(positions: Positions, tolerance: number, bucketCount: number): Addresses {
  const grid = new BlockGrid(tolerance, BUCKET_BLOCK_SIDE);
  const rows = new Growable(new Uint32Array(positions.length / 3));
  const buckets = new Growable(new Uint32Array(positions.length / 3));
  const lastRowOfBucket = new Int32Array(bucketCount).fill(-1);
  for (let row = 0; row < positions.length / 3; row++) {
    for (let block = grid.around(positions, row) - 1; block >= 0; block--) {
      const bucket = bucketOf(grid.hashes[block], bucketCount);
      if (lastRowOfBucket[bucket] === row) continue;
      lastRowOfBucket[bucket] = row;
      rows.push(row);
      buckets.push(bucket);
    }
  }
  return { rows: rows.view(), buckets: buckets.view() };
}

interface ScatterInput {
  readonly pages: readonly Positions[];
  readonly batch: number;
  readonly bucketCount: number;
  readonly rule: Rule;
}

export const scatterPoints = defineTask(
  import.meta.url,
  'scatterPoints',
  ({ pages, batch, bucketCount, rule }: ScatterInput): Delivery<Points>[] => {
    const positions = concatArrays(pages);
    const addresses =
      rule.match === 'equal'
        ? addressByKey(weldKeys(positions, rule.tolerance), bucketCount)
        : addressByBlock(positions, rule.tolerance, bucketCount);
    return Array.from(eachGroup(addresses.buckets, bucketCount), ([bucket, members]) => {
      const rows = gatherRows(addresses.rows, 1, members);
      return deliver(bucket, { batch, rows, positions: gatherRows(positions, 3, rows) });
    });
  },
);

function numbersOf({ batch, rows }: Points): Float64Array {
  const numbers = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) numbers[i] = batch * BATCH_ROWS + rows[i];
  return numbers;
}

export const matchPoints = defineTask(
  import.meta.url,
  'matchPoints',
  ({ points, rule }: { points: Packed<Points>; rule: Rule }): Delivery<Links>[] => {
    const parts = unpackAll(points);
    if (parts.length === 0) return [];
    const positions = concatArrays(parts.map((part) => part.positions));
    const numbers = concatArrays(parts.map(numbersOf));
    const leaderOf =
      rule.match === 'equal'
        ? firstEqualPoints(weldKeys(positions, rule.tolerance))
        : firstNearPoints(positions, rule.tolerance);
    let point = 0;
    return parts.flatMap((part) => {
      const rows = new Uint32Array(part.rows.length);
      const leaders = new Float64Array(part.rows.length);
      let count = 0;
      for (let i = 0; i < rows.length; i++, point++) {
        if (leaderOf[point] === point) continue;
        rows[count] = part.rows[i];
        leaders[count++] = numbers[leaderOf[point]];
      }
      const links = { rows: rows.subarray(0, count), leaders: leaders.subarray(0, count) };
      return count > 0 ? [deliver(part.batch, links)] : [];
    });
  },
);

/** The leader of each point of a batch: the earliest that any bucket found, or else itself. */
export function leadersOfBatch(links: Packed<Links>, start: number, end: number): Float64Array {
  const earliest = numberRange(start, end);
  for (const { rows, leaders } of unpackAll(links)) {
    for (let i = 0; i < rows.length; i++) {
      if (leaders[i] < earliest[rows[i]]) earliest[rows[i]] = leaders[i];
    }
  }
  return earliest;
}

export const dropCollapsedCells = defineTask(
  import.meta.url,
  'dropCollapsedCells',
  (cells: CellBatch): CellBatch => dropCollapsed(cells),
);
