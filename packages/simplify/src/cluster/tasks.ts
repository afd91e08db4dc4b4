import {
  NONE,
  blockLength,
  gatherRows,
  indicesWhere,
  joinBlocks,
  keepVertices,
  range,
  selectCells,
  usedVertexFlags,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  defineTask,
  nest,
  unpack,
  unpackAll,
  type Packed,
  type Piece,
} from '@meshpipe/stream/internal';
import { SIGNATURE_SIZE, clusterCells } from './cells.js';
import type { Grid } from './grid.js';
import { ClusterSums, type Clustering } from './sums.js';

// A row about a cluster: its key, a chunk that has it, its index there, whether a cell there uses
// it (later: how many chunks do), and its sums.
export const KEY = 0;
export const CHUNK = 1;
export const LOCAL = 2;
export const HOLDERS = 3;
export const SUMS = 4;

/** A row about a cell: its signature, its chunk and its index there. */
export const CELL_ROW = SIGNATURE_SIZE + 2;

/** A chunk's cells, waiting for their vertices. */
export interface Skeleton {
  readonly keys: Float64Array;
  readonly cells: readonly CellBlock[];
}

/** Rows of sums are several times the size of the vertices they stand for. */
const memoryOf = (_: unknown, inputBytes: number): number => 14 * inputBytes;

/** The signatures of what a grid leaves of a chunk. */
export const probeGrid = defineTask(
  import.meta.url,
  'probeGrid',
  ({ mesh, grid, isCloud }: { mesh: Mesh; grid: Grid; isCloud: boolean }): Float64Array => {
    const { keys, signatures } = clusterCells(mesh, grid);
    if (!isCloud) return signatures;
    const ofPoints = new Float64Array(SIGNATURE_SIZE * keys.length).fill(NONE);
    for (let i = 0; i < keys.length; i++) ofPoints[SIGNATURE_SIZE * i] = keys[i];
    return ofPoints;
  },
);

export const clusterChunk = defineTask(
  import.meta.url,
  'clusterChunk',
  ({ mesh, chunk, clustering }: { mesh: Mesh; chunk: number; clustering: Clustering }) => {
    const clustered = clusterCells(mesh, clustering.grid);
    const { keys, cells, signatures } = clustered;
    const sums = new ClusterSums(clustering);
    const summed = sums.summarize(mesh, clustered);
    const isUsed = new Uint8Array(keys.length).fill(Number(clustering.isCloud));
    for (const { indices } of cells) for (const cluster of indices) isUsed[cluster] = 1;

    const clusterRows = new Float64Array((SUMS + sums.width) * keys.length);
    for (let cluster = 0, at = 0; cluster < keys.length; cluster++) {
      clusterRows[at++] = keys[cluster];
      clusterRows[at++] = chunk;
      clusterRows[at++] = cluster;
      clusterRows[at++] = isUsed[cluster];
      for (let k = 0; k < sums.width; k++) clusterRows[at++] = summed[sums.width * cluster + k];
    }
    const cellRows = new Float64Array((CELL_ROW * signatures.length) / SIGNATURE_SIZE);
    for (let cell = 0, at = 0; at < cellRows.length; cell++) {
      for (let k = 0; k < SIGNATURE_SIZE; k++)
        cellRows[at++] = signatures[SIGNATURE_SIZE * cell + k];
      cellRows[at++] = chunk;
      cellRows[at++] = cell;
    }
    return { skeleton: nest<Skeleton>({ keys, cells }), clusterRows, cellRows };
  },
  memoryOf,
);

function withoutCells(cells: readonly CellBlock[], dropped: readonly Uint32Array[]): CellBlock[] {
  const isDropped = new Uint8Array(cells.reduce((sum, block) => sum + blockLength(block), 0));
  for (const list of dropped) for (const cell of list) isDropped[cell] = 1;
  let first = 0;
  return cells.map((block) => {
    const flags = isDropped.subarray(first, (first += blockLength(block)));
    return selectCells(block, indicesWhere(flags, 0));
  });
}

interface FinishInput {
  readonly skeleton: Packed<Skeleton>;
  /** The complete rows of the clusters that the chunk's cells use. */
  readonly clusterRows: Packed<Float64Array>;
  /** Its cells that an earlier chunk has too. */
  readonly repeats: Packed<Uint32Array>;
  readonly clustering: Clustering;
}

/** Every vertex of the result has its cube's key. */
export const finishChunk = defineTask(
  import.meta.url,
  'finishChunk',
  (input: FinishInput): Piece => {
    const { keys, cells } = unpack(input.skeleton);
    const sums = new ClusterSums(input.clustering);
    const summed = new Float64Array(sums.width * keys.length);
    const holders = new Float64Array(keys.length).fill(1);
    for (const rows of unpackAll(input.clusterRows)) {
      for (let at = 0; at < rows.length; at += SUMS + sums.width) {
        const cluster = rows[at + LOCAL];
        holders[cluster] = rows[at + HOLDERS];
        for (let k = 0; k < sums.width; k++) summed[sums.width * cluster + k] = rows[at + SUMS + k];
      }
    }
    const all = {
      ...sums.resolve(keys, summed, holders),
      cells: joinBlocks(withoutCells(cells, unpackAll(input.repeats))),
    };
    const isKept = input.clustering.isCloud
      ? new Uint8Array(keys.length).fill(1)
      : usedVertexFlags(all);
    const { mesh, sources } = keepVertices(all, isKept);
    return { mesh, shared: range(0, sources.length), keys: gatherRows(keys, 1, sources) };
  },
  memoryOf,
);
