// Turns the spooled paths into cells, now that their types and properties are known.
import {
  CELL_TYPES,
  Growable,
  createAttribute,
  faceCode,
  gatherAttributes,
  narrowType,
  type Attribute,
  type CellBatch,
} from '@meshpipe/core/internal';
import { PAGE_ROWS, pagesFor, type Column } from '@meshpipe/stream/internal';
import { narrowIndices } from '../faces.js';
import type { FieldAttribute } from '../fields/table.js';
import type { Document } from './document.js';
import { IS_CLOSED, IS_FIRST } from './paths.js';

const BATCH_CORNERS = PAGE_ROWS;

function* valuesOf(column: Column): Generator<number, number> {
  for (let index = 0; index < pagesFor(column.rows); index++) yield* column.page(index);
  return 0;
}

/** Cells whose features lie in one page of the table. */
class Batch {
  readonly indices = new Growable(new Float64Array(0));
  private readonly offsets = new Growable(new Uint32Array(0));
  private readonly typeCodes = new Growable(new Uint8Array(0));
  private readonly rows = new Growable(new Uint32Array(0));
  private innerRings: number[] = [];

  get isFull(): boolean {
    return this.indices.length >= BATCH_CORNERS;
  }

  /** Starts a cell, whose corners are then pushed on `indices`. */
  startCell(code: number, feature: number): void {
    this.offsets.push(this.indices.length);
    this.typeCodes.push(code);
    this.rows.push(feature % PAGE_ROWS);
  }

  startInnerRing(): void {
    this.innerRings.push(this.indices.length);
    this.typeCodes.values[this.typeCodes.length - 1] = CELL_TYPES.polygon.code;
  }

  /** Empties it. The result is valid until the next cell starts. */
  take(attributes: readonly Attribute[], vertexCount: number): CellBatch {
    const { indices, offsets, typeCodes, rows, innerRings } = this;
    offsets.push(indices.length);
    const loopStarts = new Uint8Array(indices.length);
    for (const corner of innerRings) loopStarts[corner] = 1;
    const cells = narrowType<CellBatch>({
      type: 'mixed',
      indices: narrowIndices(indices.view(), vertexCount),
      offsets: offsets.view(),
      typeCodes: typeCodes.view(),
      loopStarts: innerRings.length > 0 ? loopStarts : undefined,
      cellAttributes: gatherAttributes(attributes, rows.view()),
      cornerAttributes: [],
    });
    indices.length = offsets.length = typeCodes.length = rows.length = 0;
    this.innerRings = [];
    return cells;
  }
}

export function* cellBatches(
  { geometries, paths }: Document,
  fields: readonly FieldAttribute[],
): Generator<CellBatch> {
  const [geometry, path] = [valuesOf(geometries), valuesOf(paths.paths)];
  const batch = new Batch();
  let page = -1;
  let attributes: Attribute[] = [];
  let vertex = 0;
  const take = (): CellBatch => batch.take(attributes, paths.positions.rows);

  for (let left = geometries.rows; left > 0; left--) {
    const dimension = geometry.next().value;
    const pathCount = geometry.next().value;
    const feature = geometry.next().value;
    if (Math.floor(feature / PAGE_ROWS) !== page) {
      if (page >= 0) yield take();
      page = Math.floor(feature / PAGE_ROWS);
      attributes = fields.map(({ spec, page: valuesOn }) =>
        createAttribute(spec.name, spec.size, valuesOn(page), spec.blend),
      );
    }
    for (let done = 0; done < pathCount; done++) {
      const length = path.next().value;
      const flags = path.next().value;
      if (dimension === 2) {
        if (flags & IS_FIRST && batch.isFull) yield take();
        if (flags & IS_FIRST) batch.startCell(faceCode(length), feature);
        else batch.startInnerRing();
        for (let i = 0; i < length; i++) batch.indices.push(vertex + i);
      }
      const smallCells = dimension === 2 ? 0 : length + (flags & IS_CLOSED) - dimension;
      for (let i = 0; i < smallCells; i++) {
        if (batch.isFull) yield take();
        batch.startCell(faceCode(dimension + 1), feature);
        for (let k = 0; k <= dimension; k++) batch.indices.push(vertex + ((i + k) % length));
      }
      vertex += length;
    }
  }
  if (page >= 0) yield take();
}
