// One record of strips may hold a whole mesh, so its list is read as it comes.
import { Growable } from '@meshpipe/core/internal';
import type { Job } from '@meshpipe/stream/internal';
import { isIndexBelow, narrowIndices, triangleBatch } from '../faces.js';
import { faultAt, indexOutOfRange } from '../io/failures.js';
import { needMore } from './body.js';
import type { Context } from './decoders.js';
import type { Element, Property } from './header.js';
import { readScalar, type Scalar } from './scalars.js';

const RESTART = -1;
const BATCH_CORNERS = 3 * 65_536;

class StripCutter {
  private readonly context: Context;
  private readonly corners = new Growable(new Float64Array(1024));
  private length = 0;
  private older = 0;
  private newer = 0;

  constructor(context: Context) {
    this.context = context;
  }

  add(index: number): void {
    if (index === RESTART) return void (this.length = 0);
    const { vertexCount, body } = this.context;
    if (!isIndexBelow(index, vertexCount)) {
      throw faultAt(body.place(0), indexOutOfRange(index, vertexCount, 0));
    }
    if (++this.length >= 3) {
      // Every second triangle is turned, so that all face the same way.
      const isTurned = this.length % 2 === 0;
      this.corners.push(isTurned ? this.newer : this.older);
      this.corners.push(isTurned ? this.older : this.newer);
      this.corners.push(index);
      if (this.corners.length >= BATCH_CORNERS) this.flush();
    }
    this.older = this.newer;
    this.newer = index;
  }

  flush(): void {
    const { builder, vertexCount } = this.context;
    builder.addCells(triangleBatch(narrowIndices(this.corners.view(), vertexCount)));
    this.corners.length = 0;
  }
}

/** Reads an element of triangle strips. Its other properties are passed over. */
export async function readStrips(
  job: Job,
  context: Context,
  element: Element,
  indices: Property,
): Promise<void> {
  const { body } = context;
  const cutter = new StripCutter(context);
  let record = 0;

  async function eachValue(declared: Scalar, count: number, use?: (value: number) => void) {
    const { code, bytes } = body.stored(declared);
    for (let left = count; left > 0;) {
      const window = body.window();
      const view = new DataView(window.buffer, window.byteOffset, window.length);
      for (let at = 0; left > 0 && at + bytes <= window.length; at += bytes, left--) {
        use?.(readScalar(view, at, code, body.isLittle));
        body.consume(bytes);
      }
      if (left === 0) return;
      await job.checkpoint();
      await needMore(body, record, element.count, element.name);
    }
  }

  let items = 1;
  const setItems = (length: number): void => {
    items = length;
    if (isIndexBelow(length, Infinity)) return;
    throw faultAt(body.place(0), `a list has the length ${length}; check the counts in the header`);
  };
  const addIndex = (index: number): void => cutter.add(index);
  for (; record < element.count; record++) {
    for (const property of element.properties) {
      if (property.length) await eachValue(property.length, 1, setItems);
      await eachValue(
        property.scalar,
        property.length ? items : 1,
        property === indices ? addIndex : undefined,
      );
    }
    cutter.add(RESTART);
  }
  cutter.flush();
}
