import {
  MeshpipeError,
  blockLength,
  concatAttributes,
  concatCells,
  convertArray,
  countVertices,
  findNonFinite,
  fixedCorners,
  largestIndex,
  narrowType,
  sliceCells,
  sliceVertices,
  type CellBatch,
  type Metadata,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import type { Job } from '../job.js';
import { MIB, type Release } from '../memory/budget.js';
import { clone } from '../parcel.js';
import { PAGE_ROWS } from '../spool/column.js';
import { Shelf } from '../spool/shelf.js';
import { mapPages, type Listing, type MeshTotals } from './listing.js';
import { OpenVertices } from './open-vertices.js';
import { Tally } from './tally.js';

/** A page of large cells ends with the cell that reaches this many corners. */
const PAGE_CORNERS = 8 * PAGE_ROWS;

/** The attributes of a cell up to this size take one row of a page, where pages may be shortened. */
const ROW_BYTES = 64;

function rowsPerCell({ cellAttributes }: CellBatch): number {
  const bytes = cellAttributes.reduce(
    (sum, { size, values }) => sum + size * values.BYTES_PER_ELEMENT,
    0,
  );
  return Math.max(1, Math.ceil(bytes / ROW_BYTES));
}

/** How many cells from `start` on it takes to reach `corners` corners, or `cells` if fewer. */
function cellsToReach(batch: CellBatch, start: number, cells: number, corners: number): number {
  const { offsets } = batch;
  if (!offsets) return Math.min(cells, Math.ceil(corners / fixedCorners(batch)));
  let count = 0;
  while (count < cells && offsets[start + count] - offsets[start] < corners) count++;
  return count;
}

/** The copies of a page that may be on their way at once, and more for each worker. */
const PAGE_COPIES = 13;
const PAGE_COPIES_PER_WORKER = 7;
/** The threads' own shares pay for pages up to this size. */
export const USUAL_PAGE_BYTES = 4.5 * MIB;

/** Pays for pages that are `excess` bytes larger than has been paid for. */
export function reserveForPages(job: Job, excess: number): () => void {
  const copies = PAGE_COPIES + PAGE_COPIES_PER_WORKER * job.engine.budget.workers;
  return job.reserve(copies * Math.max(0, excess), 'a mesh with this many attributes');
}

/** The vertices with the precision and all the attributes of the totals. */
export function conformVertices(page: Vertices, { precision, attributes }: MeshTotals): Vertices {
  const rows = [countVertices(page)];
  return {
    positions: convertArray(page.positions, precision) as Positions,
    vertexAttributes: concatAttributes([page.vertexAttributes], rows, attributes.vertex),
  };
}

function conformCells(page: CellBatch, { attributes }: MeshTotals): CellBatch {
  const [cells, corners] = [[blockLength(page)], [page.indices.length]];
  return {
    ...page,
    cellAttributes: concatAttributes([page.cellAttributes], cells, attributes.cell),
    cornerAttributes: concatAttributes([page.cornerAttributes], corners, attributes.corner),
  };
}

/**
 * Collects batches of any size into a listing. Vertices and cells may come in any interleaving.
 * Every batch is copied, and one that lacks an attribute gets zeros for it.
 */
export class ListingBuilder {
  private readonly job: Job;
  private readonly shortensPages: boolean;
  private readonly tally = new Tally();
  private readonly vertexPages: Shelf<Vertices>;
  private readonly cellPages: Shelf<CellBatch>;
  private readonly openVertices = new OpenVertices();
  private openCells: CellBatch[] = [];
  private openCellCount = 0;
  private openCornerCount = 0;
  private largestIndex = -1;
  private coveredBytes = USUAL_PAGE_BYTES;
  private readonly releases: Release[] = [];

  /** @param options `shortensPages` puts fewer wide cells on a page. All must have the same attributes. */
  constructor(job: Job, { shortensPages = false } = {}) {
    this.job = job;
    this.shortensPages = shortensPages;
    this.vertexPages = new Shelf(job);
    this.cellPages = new Shelf(job);
  }

  get vertexCount(): number {
    return this.tally.vertexCount;
  }

  get cellCount(): number {
    return this.tally.cellCount;
  }

  addVertices({ positions, vertexAttributes }: Vertices): void {
    const batch = { positions, vertexAttributes };
    const first = this.vertexCount;
    const nonFinite = findNonFinite(positions);
    if (nonFinite >= 0) {
      const fault = `vertex ${first + nonFinite} has a coordinate that is not a finite number`;
      throw new MeshpipeError('input', fault);
    }
    this.tally.addVertices(batch);
    for (let start = 0; start < countVertices(batch);) {
      const room = PAGE_ROWS - ((first + start) % PAGE_ROWS);
      const end = Math.min(countVertices(batch), start + room);
      const part = sliceVertices(batch, start, end);
      if (end - start === PAGE_ROWS) {
        this.store(this.vertexPages, part);
      } else {
        this.openVertices.add(part);
        if (end - start === room) this.store(this.vertexPages, this.openVertices.take());
      }
      start = end;
    }
  }

  addCells(cells: CellBatch): void {
    const batch = { ...cells, cellNumbers: undefined };
    this.largestIndex = Math.max(this.largestIndex, largestIndex(batch.indices));
    this.tally.addCells(batch);
    const pageCells = Math.ceil(PAGE_ROWS / (this.shortensPages ? rowsPerCell(batch) : 1));
    for (let start = 0; start < blockLength(batch);) {
      const most = Math.min(blockLength(batch) - start, pageCells - this.openCellCount);
      const end = start + cellsToReach(batch, start, most, PAGE_CORNERS - this.openCornerCount);
      const part = narrowType(sliceCells(batch, start, end));
      this.openCellCount += end - start;
      this.openCornerCount += part.indices.length;
      const fillsPage = this.openCellCount === pageCells || this.openCornerCount >= PAGE_CORNERS;
      this.openCells.push(fillsPage ? part : clone(part));
      if (fillsPage) this.closeCellPage();
      start = end;
    }
  }

  /** @throws MeshpipeError if a cell uses a vertex that never came. */
  finish(metadata: Metadata = {}): Listing {
    const { vertexPages, cellPages, releases } = this;
    if (this.largestIndex >= this.vertexCount) {
      const fault = `a cell uses vertex ${this.largestIndex}, counting from 0`;
      throw new MeshpipeError('input', `${fault}, but there are only ${this.vertexCount}`);
    }
    if (this.vertexCount % PAGE_ROWS > 0) this.store(vertexPages, this.openVertices.take());
    if (this.openCells.length > 0) this.closeCellPage();
    const totals = this.tally.totals();
    return {
      ...totals,
      metadata,
      vertexPages: mapPages(vertexPages, (page) => conformVertices(page, totals)),
      cellPages: mapPages(cellPages, (page) => conformCells(page, totals)),
      dispose() {
        vertexPages.dispose();
        cellPages.dispose();
        for (const release of releases) release();
      },
    };
  }

  /** A page has a fixed number of rows, so wide rows must be paid for. */
  private store<T>(shelf: Shelf<T>, page: T): void {
    const before = shelf.byteLength;
    shelf.push(page);
    const excess = shelf.byteLength - before - this.coveredBytes;
    if (excess <= 0) return;
    this.releases.push(reserveForPages(this.job, excess));
    this.coveredBytes += excess;
  }

  private closeCellPage(): void {
    this.store(this.cellPages, concatCells(this.openCells));
    this.openCells = [];
    this.openCellCount = 0;
    this.openCornerCount = 0;
  }
}
