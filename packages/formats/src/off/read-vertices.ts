import { createAttribute, findNonFinite, type Vertices } from '@meshpipe/core/internal';
import { writtenColors } from '../colors.js';
import { NOT_FINITE, faultAt } from '../io/failures.js';
import { columns } from '../number-table.js';
import type { NumberRows } from '../text/number-rows.js';
import { widthOf, type VertexLayout } from './header.js';

/** Reads vertices, one to a row. The first row tells how many values a colour has. */
export class VertexReader {
  /** The values of a row that the keyword does not account for. */
  ignored = 0;
  colorSize = 0;
  private readonly header: VertexLayout;
  private width = 0;

  constructor(header: VertexLayout) {
    this.header = header;
  }

  /** Consumes up to `most` rows, of which the window must have one. */
  read(rows: NumberRows, most: number): Vertices {
    const start = rows.at;
    const width = (this.width ||= this.measure(rows));
    for (let count = 0; count < most && rows.at < rows.values.length; count++, rows.at += width) {
      const found = rows.endOfRow(rows.at) - rows.at;
      if (found === width) continue;
      const fault = `a vertex has ${found} numbers, and those before it ${width}`;
      throw faultAt(rows.place(), `${fault}; correct that line or the count of vertices`);
    }
    const vertices = this.split(rows.values.subarray(start, rows.at));
    const nonFinite = findNonFinite(vertices.positions);
    if (nonFinite >= 0) throw faultAt(rows.place(start + nonFinite * width), NOT_FINITE);
    return vertices;
  }

  private measure(rows: NumberRows): number {
    const found = rows.endOfRow(rows.at) - rows.at;
    const spare = found - widthOf(this.header);
    if (spare < 0) {
      const fault = `a vertex needs ${widthOf(this.header)} numbers and has ${found}`;
      throw faultAt(rows.place(), `${fault}; correct that line or the keyword`);
    }
    this.colorSize = this.header.hasColor && (spare === 3 || spare === 4) ? spare : 0;
    this.ignored = spare - this.colorSize;
    return found;
  }

  private split(table: Float64Array): Vertices {
    const { width, colorSize } = this;
    const { dimension, isHomogeneous, hasNormal, hasUv, isLittle } = this.header;
    const positions = columns(table, width, 0, dimension, 3);
    for (let i = 0; isHomogeneous && i < positions.length; i++) {
      positions[i] /= table[Math.floor(i / 3) * width + dimension];
    }
    const stored = (values: Float64Array) =>
      isLittle === undefined ? values : new Float32Array(values);
    const normalAt = dimension + Number(isHomogeneous);
    const colorAt = normalAt + (hasNormal ? dimension : 0);
    const vertexAttributes = [
      hasNormal &&
        createAttribute('normal', 3, stored(columns(table, width, normalAt, dimension, 3))),
      colorSize > 0 && writtenColors(columns(table, width, colorAt, colorSize, 4, NaN)),
      hasUv && createAttribute('uv', 2, stored(columns(table, width, width - 2, 2, 2))),
    ].filter((attribute) => attribute !== false);
    return { positions: stored(positions), vertexAttributes };
  }
}
