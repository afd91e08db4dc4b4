import { convertArray, largestIndex, type Positions } from '@meshpipe/core/internal';
import { ListingBuilder, PAGE_ROWS, type Job, type Listing } from '@meshpipe/stream/internal';
import { faultAt, indexOutOfRange } from '../io/failures.js';
import { owning } from '../listing-views.js';
import { Scratch } from '../scratch.js';
import { quote } from '../text/characters.js';
import { attributeRows, type AttributeRows, type DataArray } from './attributes.js';
import { CellConverter, type PieceCells } from './cell-converter.js';
import type { CellList } from './cell-list.js';
import { directType, withDirectCells } from './direct-cells.js';
import { withNotes } from './notes.js';
import { plainCells } from './plain-cells.js';
import type { StoredArray } from './stored-array.js';

/** A part of a file with vertices of its own. Its arrays have the lengths that its counts ask for. */
export interface Piece {
  readonly points?: StoredArray;
  readonly cellLists: readonly CellList[];
  readonly pointData: readonly DataArray[];
  readonly cellData: readonly DataArray[];
  /** Frees its arrays. */
  dispose(): void;
}

/** A piece whose vertices are in the listing. */
interface PieceInProgress {
  readonly piece: Piece;
  readonly cellRows: AttributeRows;
}

const MOST_NAMED = 12;

function positionsOf(points: StoredArray, start: number, end: number): Positions {
  const { size, scalar } = points.spec;
  const type = scalar.type === 'float32' ? 'float32' : 'float64';
  const values = convertArray(points.slice(start * size, end * size), type) as Positions;
  if (size === 3) return values;
  const positions = convertArray(new Float32Array(3 * (end - start)), type) as Positions;
  for (let i = 0; i < values.length; i++) positions[3 * (i >> 1) + (i & 1)] = values[i];
  return positions;
}

/** Joins the pieces of a file into a listing, and gathers what there is to warn of. */
export class Assembler {
  /** The field array in which we write what VTK has no words for. */
  notes: StoredArray | undefined;
  private readonly job: Job;
  private readonly builder: ListingBuilder;
  private readonly warnings = new Set<string>();
  private readonly omitted = new Set<string>();
  private readonly scratch = new Scratch(new Uint32Array(0));
  /** The cells of the last piece wait, since those of a lone one may stay where they are. */
  private waiting: PieceInProgress | undefined;
  private emptyCells = 0;
  private cellsRead = 0;
  private firstVertex = 0;

  constructor(job: Job) {
    this.job = job;
    this.builder = new ListingBuilder(job);
  }

  /** @param kind As in "string array". */
  omit(kind: string, name: string): void {
    if (this.omitted.size <= MOST_NAMED) this.omitted.add(`the ${kind} ${quote(name)}`);
  }

  /** It consumes the piece. */
  async add(piece: Piece): Promise<void> {
    const { points, pointData, cellData } = piece;
    const warn = (message: string): void => void this.warnings.add(message);
    await this.addWaitingCells();
    this.firstVertex = this.builder.vertexCount;
    if (points) await this.addVertices(points, await attributeRows(this.job, pointData, warn));
    points?.dispose();
    for (const { values } of pointData) values.dispose();
    this.waiting = { piece, cellRows: await attributeRows(this.job, cellData, warn) };
  }

  async finish(): Promise<Listing> {
    const direct = this.finishDirectly();
    if (!direct) await this.addWaitingCells();
    const listing = direct ?? this.builder.finish();
    const { job, emptyCells } = this;
    const omitted = [...this.omitted].map((what, i) => (i < MOST_NAMED ? what : 'and more'));
    if (emptyCells > 0) omitted.unshift(`${emptyCells} empty cells`);
    if (omitted.length > 0) job.warn(`left out: ${omitted.join('; ')}`);
    for (const message of this.warnings) job.warn(message);
    return this.notes ? withNotes(listing, this.notes) : listing;
  }

  private finishDirectly(): Listing | undefined {
    const { builder, waiting } = this;
    const lists = waiting?.piece.cellLists ?? [];
    if (!waiting || lists.length !== 1 || this.firstVertex > 0) return undefined;
    const [list] = lists;
    const type = directType(list, builder.vertexCount);
    return (
      type && owning(withDirectCells(builder.finish(), list, type, waiting.cellRows), waiting.piece)
    );
  }

  private async addWaitingCells(): Promise<void> {
    if (!this.waiting) return;
    const { piece, cellRows } = this.waiting;
    let firstRow = 0;
    for (const list of piece.cellLists) {
      await this.addList(list, (start, end) => cellRows(firstRow + start, firstRow + end));
      firstRow += list.ends.length;
    }
    piece.dispose();
    this.waiting = undefined;
  }

  private async addVertices(points: StoredArray, rows: AttributeRows): Promise<void> {
    const count = points.length / points.spec.size;
    // An empty piece still tells its precision and its attributes.
    for (let start = 0; start < Math.max(1, count); start += PAGE_ROWS) {
      const end = Math.min(count, start + PAGE_ROWS);
      const positions = positionsOf(points, start, end);
      this.builder.addVertices({ positions, vertexAttributes: rows(start, end) });
      await this.job.checkpoint();
    }
  }

  private async addList(list: CellList, rows: AttributeRows): Promise<void> {
    const { ends, connectivity } = list;
    const converter = new CellConverter(list, this.cellsRead);
    for (let first = 0; first < ends.length; first += PAGE_ROWS) {
      const last = Math.min(ends.length, first + PAGE_ROWS);
      const attributes = rows(first, last);
      const plain = plainCells(list, first, last, attributes, this.scratch);
      for (const cells of plain ? [plain] : converter.convert(first, last, attributes)) {
        this.addCells(cells, connectivity.spec.title);
        await this.job.checkpoint();
      }
    }
    const used = ends.length > 0 ? ends.at(ends.length - 1) : 0;
    if (used !== connectivity.length) {
      const fault = `it has ${connectivity.length} values, and the cells use ${used}`;
      throw faultAt(connectivity.spec.title, `${fault}; export the file again`);
    }
    this.cellsRead += ends.length;
    this.emptyCells += converter.emptyCount;
  }

  private addCells(cells: PieceCells, place: string): void {
    const { builder, firstVertex } = this;
    const count = builder.vertexCount - firstVertex;
    const largest = largestIndex(cells.indices);
    if (largest >= count) throw faultAt(place, indexOutOfRange(largest | 0, count, 0));
    if (firstVertex === 0) return builder.addCells(cells);
    const indices = builder.vertexCount > 2 ** 32 ? new Float64Array(cells.indices) : cells.indices;
    for (let i = 0; i < indices.length; i++) indices[i] += firstVertex;
    builder.addCells({ ...cells, indices });
  }
}
