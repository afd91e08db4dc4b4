// The steps of the chunker, in order. See chunker.ts.
import {
  KeyIndex,
  blockLength,
  concatArrays,
  concatVertices,
  cornerOffsets,
  countVertices,
  eachGroup,
  gatherRows,
  indicesWhere,
  joinBlocks,
  numberRange,
  selectCells,
  selectVertices,
  splitByType,
  type CellBatch,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import { nest, unpackAll, type Packed } from '../parcel.js';
import { deliver, type Delivery } from '../spool/buckets.js';
import { PAGE_ROWS } from '../spool/column.js';
import { splitIndices } from '../spool/lookup.js';
import { defineTask } from '../tasks/task.js';
import type { Chunk } from './chunk.js';
import { locatePoints, type Partition } from './partition.js';
import { splitChunk, type SplitOptions } from './split.js';

/** A value on its way from a task to a region, which finds a bin for it. */
export interface Consignment<T> {
  readonly region: number;
  readonly elements: number;
  readonly parcel: Packed<T>;
}

/** The rows of one page of vertices that a bin's cells use. */
export interface VertexRequest {
  readonly bin: number;
  readonly rows: Uint32Array;
}

/** Vertices for a bin, each with one of the roles below, or 0 if no other bin has it. */
export interface VertexSupply {
  readonly vertices: Vertices;
  readonly roles: Uint8Array;
}

const SHARED_WITH_LATER_BINS = 1;
const SHARED_AND_LAST_HERE = 2;

export const locateVertices = defineTask(
  import.meta.url,
  'locateVertices',
  ({ partition, positions }: { partition: Partition; positions: Positions }) =>
    locatePoints(partition, positions),
);

/** The vertex that decides each cell's region. */
export function firstCorners(cells: CellBatch): Uint32Array | Float64Array {
  return gatherRows(cells.indices, 1, cornerOffsets(cells).subarray(0, -1));
}

interface SortInput {
  readonly cells: CellBatch;
  readonly firstNumber: number;
  readonly regionOf: Uint16Array;
  readonly regionCount: number;
}

export const sortCells = defineTask(
  import.meta.url,
  'sortCells',
  ({ cells, firstNumber, regionOf, regionCount }: SortInput): Consignment<CellBatch>[] => {
    const cellNumbers = numberRange(firstNumber, firstNumber + blockLength(cells));
    return Array.from(eachGroup(new Uint32Array(regionOf), regionCount), ([region, chosen]) => ({
      region,
      elements: chosen.length,
      parcel: nest(selectCells({ ...cells, cellNumbers }, chosen)),
    }));
  },
);

export const requestVertices = defineTask(
  import.meta.url,
  'requestVertices',
  (input: { bin: number; cells: Packed<CellBatch>; pageCount: number }) => {
    const used = new KeyIndex(2 * PAGE_ROWS);
    for (const { indices } of unpackAll(input.cells)) used.addAll(indices);
    const { pages, rows } = splitIndices(used.keys());
    return Array.from(eachGroup(pages, input.pageCount), ([page, members]) =>
      deliver<VertexRequest>(page, { bin: input.bin, rows: gatherRows(rows, 1, members) }),
    );
  },
);

interface SupplyInput {
  readonly vertices: Vertices;
  readonly firstNumber: number;
  /** In the order of the stream. */
  readonly requests: Packed<VertexRequest>;
  readonly partition: Partition;
}

interface SupplyOutput {
  readonly requested: Delivery<VertexSupply>[];
  readonly unused: Consignment<VertexSupply>[];
}

/** Counts stop at 2: all that matters is none, one or more. */
function countHolder(
  { bin, rows }: VertexRequest,
  holders: Uint8Array,
  lastBin: Uint32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    holders[row] = holders[row] === 0 ? 1 : 2;
    lastBin[row] = bin;
  }
}

function rolesOf(
  { bin, rows }: VertexRequest,
  holders: Uint8Array,
  lastBin: Uint32Array,
): Uint8Array {
  const roles = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    if (holders[rows[i]] < 2) continue;
    roles[i] = lastBin[rows[i]] === bin ? SHARED_AND_LAST_HERE : SHARED_WITH_LATER_BINS;
  }
  return roles;
}

export const supplyVertices = defineTask(
  import.meta.url,
  'supplyVertices',
  (input: SupplyInput): SupplyOutput => {
    const { firstNumber, partition } = input;
    const count = countVertices(input.vertices);
    const vertexNumbers = numberRange(firstNumber, firstNumber + count);
    const vertices = { ...input.vertices, vertexNumbers };
    const requests = unpackAll(input.requests);

    const holders = new Uint8Array(count);
    const lastBin = new Uint32Array(count);
    for (const request of requests) countHolder(request, holders, lastBin);
    const requested = requests.map((request) => {
      const roles = rolesOf(request, holders, lastBin);
      return deliver(request.bin, { vertices: selectVertices(vertices, request.rows), roles });
    });

    const loose = selectVertices(vertices, indicesWhere(holders, 0));
    const groups = eachGroup(locatePoints(partition, loose.positions), partition.planes.length);
    const unused = Array.from(groups, ([region, chosen]) => ({
      region,
      elements: chosen.length,
      parcel: nest({
        vertices: selectVertices(loose, chosen),
        roles: new Uint8Array(chosen.length),
      }),
    }));
    return { requested, unused };
  },
);

/** The mesh of cells whose indices are the `vertexNumbers` of `vertices`. */
function localize(vertices: Vertices, numbers: Float64Array, batches: CellBatch[]): Mesh {
  const local = KeyIndex.of(numbers);
  const blocks = batches
    .flatMap(splitByType)
    .map((block) => ({ ...block, indices: local.findAll(block.indices) }));
  return { ...vertices, cells: joinBlocks(blocks) };
}

interface AssembleInput extends SplitOptions {
  readonly cells: Packed<CellBatch>;
  readonly supplies: Packed<VertexSupply>;
}

/** A vertex that bins share has its number as its key. */
export const assembleBin = defineTask(
  import.meta.url,
  'assembleBin',
  (input: AssembleInput): Chunk[] => {
    const supplies = unpackAll(input.supplies);
    const vertices = concatVertices(supplies.map((supply) => supply.vertices));
    const roles = concatArrays(supplies.map((supply) => supply.roles));
    const numbers = vertices.vertexNumbers as Float64Array;
    const mesh = localize(vertices, numbers, unpackAll(input.cells));
    const closing = indicesWhere(roles, SHARED_AND_LAST_HERE);
    const shared = concatArrays([closing, indicesWhere(roles, SHARED_WITH_LATER_BINS)]).sort();
    const [keys, closes] = [shared, closing].map((rows) => gatherRows(numbers, 1, rows));
    return splitChunk({ mesh, shared, keys, closes }, input);
  },
);
