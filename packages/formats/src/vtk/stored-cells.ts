// Our cells as VTK stores them.
import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  Growable,
  allocate,
  blockLength,
  cornerOffsets,
  typeCodesOf,
  type CellBatch,
  type CellType,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import {
  PAGE_ROWS,
  Shelf,
  defineTask,
  eachPage,
  runTasksBorrowing,
  type Job,
  type Listing,
} from '@meshpipe/stream/internal';
import { DirectPages } from './direct-cells.js';

export interface StoredPage extends CellBatch {
  /** The face streams of the page's polyhedra, where they have an array of their own. */
  readonly faces?: Float64Array;
  /** Where each cell's stream ends in `faces`, or -1. */
  readonly faceEnds?: Float64Array;
}

export interface StoredCells {
  readonly cornerCount: number;
  readonly faceValueCount: number;
  readonly pages: () => Iterable<StoredPage>;
  /** Set where all cells have one type, with this code and this many corners. */
  readonly uniform?: { readonly code: number; readonly corners: number };
}

const POLYHEDRON = CELL_TYPES.polyhedron.code;

function addFaceStream(
  { indices, loopStarts }: CellBatch,
  start: number,
  end: number,
  stream: Growable<Float64Array>,
): void {
  const faceCountAt = stream.length;
  stream.push(0);
  for (let corner = start, cornerCountAt = 0; corner < end; corner++) {
    if (corner === start || loopStarts?.[corner]) {
      stream.values[faceCountAt]++;
      cornerCountAt = stream.length;
      stream.push(0);
    }
    stream.values[cornerCountAt]++;
    stream.push(indices[corner]);
  }
}

/** Sorts the values from `start` on, and keeps one of each. */
function keepDistinct(list: Growable<Float64Array>, start: number): void {
  const sorted = list.values.subarray(start, list.length).sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (count === 0 || sorted[i] !== sorted[count - 1]) sorted[count++] = sorted[i];
  }
  list.length = start + count;
}

interface StoreInput {
  readonly cells: CellBatch;
  /** Whether a polyhedron lists its vertices, and has its face stream apart. */
  readonly hasFacesApart: boolean;
}

export const storePage = defineTask(
  import.meta.url,
  'storePage',
  ({ cells, hasFacesApart }: StoreInput): StoredPage => {
    const [starts, typeCodes] = [cornerOffsets(cells), typeCodesOf(cells).slice()];
    const indices = new Growable(new Float64Array(cells.indices.length));
    const faces = new Growable(new Float64Array(0));
    const offsets = new Uint32Array(starts.length);
    const faceEnds = new Float64Array(typeCodes.length).fill(-1);
    for (let cell = 0; cell < typeCodes.length; cell++) {
      const start = starts[cell];
      let end = starts[cell + 1];
      if (typeCodes[cell] === CELL_TYPES.pyramid14.code) {
        typeCodes[cell] = CELL_TYPES.pyramid13.code;
        end--;
      }
      const isPolyhedron = typeCodes[cell] === POLYHEDRON;
      if (isPolyhedron) addFaceStream(cells, start, end, hasFacesApart ? faces : indices);
      if (!isPolyhedron || hasFacesApart) {
        for (let corner = start; corner < end; corner++) indices.push(cells.indices[corner]);
      }
      if (isPolyhedron && hasFacesApart) {
        keepDistinct(indices, offsets[cell]);
        faceEnds[cell] = faces.length;
      }
      offsets[cell + 1] = indices.length;
    }
    const arrays = { indices: indices.view(), offsets, typeCodes, faces: faces.view(), faceEnds };
    return { ...arrays, type: 'mixed', cellAttributes: [], cornerAttributes: [] };
  },
  (_, bytes) => 12 * bytes,
);

function* borrowedCells(job: Job, { cellCount, cellPages }: Listing): Generator<CellBatch> {
  const advance = job.phase('writing', 'cells', cellCount);
  for (const page of cellPages instanceof DirectPages ? cellPages.borrow() : eachPage(cellPages)) {
    yield page;
    advance(blockLength(page));
  }
}

function uniformOf({ cellCounts, cellCount }: Listing): StoredCells['uniform'] {
  const only: CellType | undefined = CELL_TYPE_NAMES.find((type) => cellCounts[type] === cellCount);
  return only && CELL_TYPES[only].corners > 0 ? CELL_TYPES[only] : undefined;
}

export async function storeCells(
  job: Job,
  listing: Listing,
  hasFacesApart: boolean,
): Promise<StoredCells> {
  const { cellCounts, cornerCount } = listing;
  if (!cellCounts.polyhedron && !cellCounts.pyramid14) {
    const pages = (): Iterable<CellBatch> => borrowedCells(job, listing);
    return { cornerCount, faceValueCount: 0, pages, uniform: uniformOf(listing) };
  }
  if (cellCounts.pyramid14) {
    job.warn(`VTK has no pyramid14, so ${cellCounts.pyramid14} of them are written as pyramid13`);
  }
  function* inputs(): Generator<StoreInput> {
    for (const page of eachPage(listing.cellPages)) {
      yield { cells: { ...page, cellAttributes: [] }, hasFacesApart };
    }
  }
  const shelf = new Shelf<StoredPage>(job);
  const totals = { cornerCount: 0, faceValueCount: 0 };
  for await (const page of runTasksBorrowing(job, storePage, inputs())) {
    shelf.push(page);
    totals.cornerCount += page.indices.length;
    totals.faceValueCount += page.faces?.length ?? 0;
  }
  return { ...totals, pages: () => shelf.borrow() };
}

/** The type of each cell. Uniform cells need not be read for it. */
export function* typeRuns({ uniform, pages }: StoredCells, count: number): Generator<Uint8Array> {
  if (!uniform) {
    for (const page of pages()) yield typeCodesOf(page);
    return;
  }
  const run = new Uint8Array(Math.min(count, PAGE_ROWS)).fill(uniform.code);
  for (let done = 0; done < count; done += run.length) yield run.subarray(0, count - done);
}

function fillEvenly(ends: TypedArray, start: number, step: number): TypedArray {
  for (let cell = 0; cell < ends.length; cell++) ends[cell] = start + (cell + 1) * step;
  return ends;
}

function fillEnds(ends: TypedArray, start: number, offsets: Uint32Array): TypedArray {
  for (let cell = 0; cell < ends.length; cell++) ends[cell] = start + offsets[cell + 1];
  return ends;
}

/** Where each cell ends among the corners of all, in runs that share their memory. */
export function* endRuns(
  { uniform, pages }: StoredCells,
  count: number,
  type: ScalarType,
): Generator<TypedArray> {
  const run = allocate(type, Math.min(count, PAGE_ROWS));
  if (uniform) {
    for (let done = 0; done < count; done += run.length) {
      yield fillEvenly(run.subarray(0, count - done), done * uniform.corners, uniform.corners);
    }
    return;
  }
  let start = 0;
  for (const page of pages()) {
    yield fillEnds(run.subarray(0, blockLength(page)), start, cornerOffsets(page));
    start += page.indices.length;
  }
}
