// Restoring a source's order is a sort by number. Numbers have no gaps, so a page is a bucket.
import {
  MeshpipeError,
  concatCells,
  concatVertices,
  eachGroup,
  gatherRows,
  indicesWhere,
  selectCells,
  selectVertices,
  type CellBatch,
  type CellBlock,
  type Mesh,
  type Vertices,
} from '@meshpipe/core/internal';
import { unpackAll, type Packed } from '../parcel.js';
import { deliver, type Delivery } from '../spool/buckets.js';
import { PAGE_ROWS } from '../spool/column.js';
import { splitIndices } from '../spool/lookup.js';
import { defineTask } from '../tasks/task.js';

/** More pages than any real mesh has: a larger number is damage, and must not size an array. */
const MOST_PAGES = 2 ** 24;

export function brokenOrder(what: string): MeshpipeError {
  return new MeshpipeError(
    'input',
    `the stream's original ${what} numbers have gaps or repeats; a stage that adds or removes ` +
      'elements must drop them',
  );
}

/** The block with each vertex replaced by its stream-wide number. */
export function withGlobalIndices(block: CellBlock, numbers: Float64Array): CellBatch {
  const indices = gatherRows(numbers, 1, block.indices);
  for (let i = 0; i < indices.length; i++) if (indices[i] >= 2 ** 32) return { ...block, indices };
  return { ...block, indices: new Uint32Array(indices) };
}

function byPage<T>(
  numbers: Float64Array | undefined,
  what: string,
  select: (chosen: Uint32Array) => T,
): Delivery<T>[] {
  if (!numbers) throw brokenOrder(what);
  const { pages } = splitIndices(numbers);
  let lastPage = 0;
  for (let i = 0; i < pages.length; i++) if (pages[i] > lastPage) lastPage = pages[i];
  if (lastPage >= MOST_PAGES) throw brokenOrder(what);
  return Array.from(eachGroup(pages, lastPage + 1), ([page, chosen]) =>
    deliver(page, select(chosen)),
  );
}

export const sortChunkByNumber = defineTask(
  import.meta.url,
  'sortChunkByNumber',
  ({ mesh, owned }: { mesh: Mesh; owned: Uint8Array }) => {
    const numbers = mesh.vertexNumbers;
    if (!numbers) throw brokenOrder('vertex');
    const own = selectVertices(mesh, indicesWhere(owned));
    return {
      vertices: byPage(own.vertexNumbers, 'vertex', (chosen) => selectVertices(own, chosen)),
      cells: mesh.cells.flatMap((block) => {
        const batch = withGlobalIndices(block, numbers);
        return byPage(block.cellNumbers, 'cell', (chosen) => selectCells(batch, chosen));
      }),
    };
  },
);

interface PageInput<T> {
  readonly parts: Packed<T>;
  readonly page: number;
  /** The elements of all pages. */
  readonly total: number;
}

function orderOfPage(
  numbers: Float64Array | undefined,
  { page, total }: PageInput<unknown>,
  what: string,
): Uint32Array {
  const first = page * PAGE_ROWS;
  if (numbers?.length !== Math.min(PAGE_ROWS, total - first)) throw brokenOrder(what);
  const order = new Uint32Array(numbers.length);
  for (let i = 0; i < order.length; i++) order[numbers[i] - first] = i;
  for (let i = 0; i < order.length; i++)
    if (numbers[order[i]] !== first + i) throw brokenOrder(what);
  return order;
}

export const orderVertexPage = defineTask(
  import.meta.url,
  'orderVertexPage',
  (input: PageInput<Vertices>): Vertices => {
    const { vertexNumbers, ...vertices } = concatVertices(unpackAll(input.parts));
    return selectVertices(vertices, orderOfPage(vertexNumbers, input, 'vertex'));
  },
);

export const orderCellPage = defineTask(
  import.meta.url,
  'orderCellPage',
  (input: PageInput<CellBatch>): CellBatch => {
    if (input.parts.length === 0) throw brokenOrder('cell');
    const { cellNumbers, ...cells } = concatCells(unpackAll(input.parts));
    return selectCells(cells, orderOfPage(cellNumbers, input, 'cell'));
  },
);
