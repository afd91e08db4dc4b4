import { createAttribute, type Attribute, type CellBatch } from '@meshpipe/core/internal';
import { writtenColors } from '../colors.js';
import { faceBatch, isIndexBelow, narrowIndices } from '../faces.js';
import { faultAt, indexOutOfRange } from '../io/failures.js';
import type { NumberRows } from '../text/number-rows.js';

const MOST_CORNERS = 2 ** 19;

/** Reads faces: a count, the indices, which may run over lines, and a colour up to the line's end. */
export class FaceReader {
  hasAlpha = false;
  private readonly vertexCount: number;
  private readonly firstIndex: 0 | 1;
  private colors: Float64Array | undefined;
  private colorIndices: Int32Array | undefined;

  constructor(vertexCount: number, firstIndex: 0 | 1 = 0) {
    this.firstIndex = firstIndex;
    this.vertexCount = vertexCount;
  }

  /** Consumes up to `most` faces; none if the window has no whole one. */
  read(rows: NumberRows, most: number): CellBatch {
    const { values } = rows;
    const { vertexCount, firstIndex } = this;
    const capacity = Math.min(most, (values.length - rows.at) >> 1);
    const indices = new Float64Array(values.length - rows.at);
    const offsets = new Uint32Array(capacity + 1);
    this.colors = this.colorIndices = undefined;
    let count = 0;
    for (let corner = 0; count < capacity && rows.at < values.length; offsets[++count] = corner) {
      const corners = values[rows.at];
      if (corners < 1 || !isIndexBelow(corners, MOST_CORNERS + 1)) {
        const advice = 'correct that line or the count of vertices';
        throw faultAt(rows.place(), `a face cannot have ${corners} corners; ${advice}`);
      }
      const end = rows.at + 1 + (corners | 0);
      if (end > values.length) break;
      for (let i = rows.at + 1; i < end; i++) {
        if (!isIndexBelow(values[i] - firstIndex, vertexCount)) {
          throw faultAt(rows.place(i), indexOutOfRange(values[i], vertexCount, firstIndex));
        }
        indices[corner++] = values[i] - firstIndex;
      }
      rows.at = rows.endOfRow(end - 1);
      if (rows.at > end) this.readColor(rows, end, count, capacity);
    }
    const used = narrowIndices(indices.subarray(0, offsets[count]), vertexCount);
    return faceBatch(used, offsets.subarray(0, count + 1), this.attributes(count));
  }

  private readColor(rows: NumberRows, start: number, face: number, capacity: number): void {
    const { values } = rows;
    const size = rows.at - start;
    if (size === 1 && (values[start] | 0) === values[start]) {
      (this.colorIndices ??= new Int32Array(capacity))[face] = values[start];
    } else if (size === 3 || size === 4) {
      const colors = (this.colors ??= new Float64Array(4 * capacity));
      for (let k = 0; k < 4; k++) colors[4 * face + k] = k < size ? values[start + k] : NaN;
      this.hasAlpha ||= size === 4;
    } else {
      const fault = 'what follows the indices of a face is no colour';
      throw faultAt(rows.place(start), `${fault}; correct its count of corners`);
    }
  }

  private attributes(count: number): Attribute[] {
    const { colors, colorIndices } = this;
    return [
      colors && writtenColors(colors.subarray(0, 4 * count)),
      colorIndices && createAttribute('colorIndex', 1, colorIndices.subarray(0, count)),
    ].filter((attribute) => attribute !== undefined);
  }
}
