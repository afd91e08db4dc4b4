import {
  CELL_TYPES,
  convertArray,
  cornerOffsets,
  typeCodesOf,
  type CellBatch,
  type Positions,
} from '@meshpipe/core/internal';
import { MIB } from '@meshpipe/stream/internal';
import { printArray, printNumber } from '../json/print.js';
import { continuesLine } from '../placed-cells.js';
import { Printer, kindOf, type NumberKind } from '../text/printer.js';

/** An attribute as a property. */
export interface Property {
  /** In quotes, with its colon. */
  readonly key: string;
  /** The label names for cells of each dimension, in quotes. */
  readonly texts: readonly (ReadonlyMap<number, string> | undefined)[];
}

export interface Style {
  /** How many numbers a position has. */
  readonly axes: 2 | 3;
  readonly properties: readonly Property[];
  /** What stands before and after each feature. */
  readonly before: string;
  readonly after: string;
}

const GEOMETRY_STARTS = ['Point', 'LineString', 'Polygon'].map(
  (type) => `},"geometry":{"type":"${type}","coordinates":`,
);

/** Prints a batch of cells as features. */
export class FeaturePrinter {
  private printer = new Printer();
  private readonly cells: CellBatch;
  private readonly style: Style;
  private readonly offsets: Uint32Array;
  private readonly codes: Uint8Array;
  private readonly points: Float64Array;
  private readonly pointKind: NumberKind;
  private readonly columns: { values: Float64Array; size: number; kind: NumberKind }[];

  constructor(cells: CellBatch, cornerPositions: Positions, style: Style) {
    this.cells = cells;
    this.style = style;
    this.offsets = cornerOffsets(cells);
    this.codes = typeCodesOf(cells);
    this.points = convertArray(cornerPositions, 'float64') as Float64Array;
    this.pointKind = kindOf(cornerPositions);
    this.columns = cells.cellAttributes.map(({ values, size }) => ({
      values: convertArray(values, 'float64') as Float64Array,
      size,
      kind: kindOf(values),
    }));
  }

  /** Label names make a batch's text any size, so it comes a part at a time. */
  *parts(): Generator<Uint8Array> {
    for (let cell = 0; cell < this.codes.length;) {
      this.printer = new Printer();
      while (cell < this.codes.length && this.printer.length < MIB) cell = this.feature(cell);
      yield this.printer.result().slice();
    }
  }

  /** @returns The cell after the feature. */
  private feature(cell: number): number {
    const code = this.codes[cell];
    const dimension = code === CELL_TYPES.vertex.code ? 0 : code === CELL_TYPES.line.code ? 1 : 2;
    this.put(this.style.before);
    this.put('{"type":"Feature","properties":{');
    for (let at = 0; at < this.columns.length; at++) this.property(at, cell, dimension);
    this.put(GEOMETRY_STARTS[dimension]);
    let next = cell + 1;
    if (dimension === 0) this.position(this.offsets[cell]);
    else if (dimension === 1) next = this.lineString(cell);
    else this.polygon(cell);
    this.put('}}');
    this.put(this.style.after);
    return next;
  }

  private property(at: number, cell: number, dimension: number): void {
    const { printer } = this;
    const { values, size, kind } = this.columns[at];
    const { key, texts } = this.style.properties[at];
    if (at > 0) this.put(',');
    printer.text(key);
    const text = texts[dimension]?.get(values[cell]);
    if (size > 1) printArray(printer, values, cell * size, (cell + 1) * size, kind);
    else if (text !== undefined) printer.text(text);
    else if (texts[dimension] && values[cell] === 0) this.put('null');
    else printNumber(printer, values, cell, kind);
  }

  /** Lines that follow on from each other and have the same properties are one feature. */
  private lineString(first: number): number {
    let cell = first;
    this.put('[');
    this.position(this.offsets[cell]);
    do {
      this.put(',');
      this.position(this.offsets[cell++] + 1);
    } while (continuesLine(this.cells, this.offsets, this.codes, cell));
    this.put(']');
    return cell;
  }

  private polygon(cell: number): void {
    const { loopStarts } = this.cells;
    const end = this.offsets[cell + 1];
    this.put('[[');
    for (let corner = this.offsets[cell]; corner < end;) {
      const start = corner;
      do {
        this.position(corner++);
        this.put(',');
      } while (corner < end && !loopStarts?.[corner]);
      // A ring has at least four positions, even if it has collapsed.
      for (let count = corner - start; count < 3; count++) {
        this.position(start);
        this.put(',');
      }
      this.position(start);
      this.put(corner < end ? '],[' : ']]');
    }
  }

  private position(corner: number): void {
    printArray(this.printer, this.points, 3 * corner, 3 * corner + this.style.axes, this.pointKind);
  }

  private put(ascii: string): void {
    this.printer.reserve(ascii.length);
    this.printer.ascii(ascii);
  }
}
