import { convertArray, type ScalarType, type TypedArray } from '@meshpipe/core/internal';
import { faultAt } from '../io/failures.js';
import { quote } from '../text/characters.js';
import type { Body } from './body.js';
import type { Element, Property } from './header.js';
import { readScalar } from './scalars.js';

const BATCH_VALUES = 2 ** 18;

export interface List {
  readonly values: Float64Array;
  /** Record `r` has the values from `offsets[r]` up to `offsets[r + 1]`. */
  readonly offsets: Uint32Array;
}

/** The whole records at the start of a body's window, to be read a property at a time. */
export class RecordBatch {
  count = 0;
  byteLength = 0;
  private readonly body: Body;
  private readonly properties: readonly Property[];
  private readonly view: DataView;
  /** Where each property of each record starts, record after record. */
  private readonly starts: Uint32Array;

  constructor(body: Body, { properties }: Element, most: number) {
    const window = body.window();
    this.body = body;
    this.properties = properties;
    this.view = new DataView(window.buffer, window.byteOffset, window.length);
    const capacity = Math.min(
      most,
      Math.ceil(Math.min(BATCH_VALUES, window.length) / properties.length),
    );
    this.starts = new Uint32Array(capacity * properties.length);
    this.locate(capacity);
  }

  fault(record: number, cause: string): Error {
    return faultAt(this.body.place(this.starts[record * this.properties.length]), cause);
  }

  /** A row for each record, with a value for each of `columns`; 0 for one that is missing. */
  scalars(columns: readonly (Property | undefined)[]): Float64Array {
    const { view, starts, count } = this;
    const { isLittle } = this.body;
    const [stride, size] = [this.properties.length, columns.length];
    const values = new Float64Array(count * size);
    for (const [column, property] of columns.entries()) {
      if (!property) continue;
      const { code } = this.body.stored(property.scalar);
      const first = this.properties.indexOf(property);
      for (let record = 0; record < count; record++) {
        values[record * size + column] = readScalar(
          view,
          starts[record * stride + first],
          code,
          isLittle,
        );
      }
    }
    return values;
  }

  list(property: Property): List {
    const { view, starts, count, body } = this;
    const { isLittle } = body;
    const [stride, first] = [this.properties.length, this.properties.indexOf(property)];
    const length = body.stored(property.length ?? property.scalar);
    const { code, bytes } = body.stored(property.scalar);
    const offsets = new Uint32Array(count + 1);
    for (let record = 0; record < count; record++) {
      const at = starts[record * stride + first];
      offsets[record + 1] = offsets[record] + readScalar(view, at, length.code, isLittle);
    }
    const values = new Float64Array(offsets[count]);
    for (let record = 0, i = 0; record < count; record++) {
      let at = starts[record * stride + first] + length.bytes;
      for (; i < offsets[record + 1]; at += bytes)
        values[i++] = readScalar(view, at, code, isLittle);
    }
    return { values, offsets };
  }

  /**
   * The values in their declared type, which text need not keep to.
   * @param recordOf The record of the value at an index.
   */
  narrow(
    values: Float64Array,
    type: ScalarType,
    name: string,
    recordOf: (index: number) => number,
  ): TypedArray {
    const narrowed = convertArray(values, type);
    if (!this.body.isText || type.startsWith('float')) return narrowed;
    const widened = new Float64Array(narrowed);
    for (let i = 0; i < values.length; i++) {
      if (widened[i] === values[i]) continue;
      const fault = `${quote(name)} is ${values[i]}, which its type ${type} cannot hold`;
      throw this.fault(recordOf(i), `${fault}; correct the type or a count in the header`);
    }
    return narrowed;
  }

  private locate(capacity: number): void {
    const { view, starts, body, properties } = this;
    const { isLittle } = body;
    const end = view.byteLength;
    const itemBytes = Int32Array.from(properties, ({ scalar }) => body.stored(scalar).bytes);
    const lengths = properties.map(({ length }) => length && body.stored(length));
    const lengthBytes = Int32Array.from(lengths, (length) => length?.bytes ?? 0);
    const lengthCodes = Int32Array.from(lengths, (length) => length?.code ?? 0);
    for (let at = 0, slot = 0; this.count < capacity; this.count++, this.byteLength = at) {
      for (let property = 0; property < itemBytes.length; property++) {
        starts[slot++] = at;
        let items = 1;
        if (lengthBytes[property] > 0) {
          if (at + lengthBytes[property] > end) return;
          items = readScalar(view, at, lengthCodes[property], isLittle);
          if (items >>> 0 !== items) {
            // The records before it are checked first.
            if (this.count > 0) return;
            throw this.fault(0, `a list has the length ${items}; check the counts in the header`);
          }
        }
        at += lengthBytes[property] + items * itemBytes[property];
        if (at > end) return;
      }
    }
  }
}
