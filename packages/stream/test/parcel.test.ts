import {
  clone,
  nest,
  pack,
  parcelLength,
  recycleBytes,
  takeBytes,
  unpack,
  unpackAll,
} from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const { value: anyValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.constant(null), fc.boolean(), fc.string({ unit: 'grapheme' }), fc.maxSafeInteger()),
    fc.double().filter((x) => !Object.is(x, -0)),
    fc.oneof(fc.int8Array(), fc.uint16Array(), fc.int32Array(), fc.float64Array()),
    fc.array(tie('value')),
    fc.dictionary(fc.stringMatching(/^[a-z]{1,6}$/), tie('value')),
  ),
}));

describe('a parcel', () => {
  it('brings plain values back, one after another', () =>
    fc.assert(
      fc.property(fc.array(anyValue), (values) => {
        const parcels = values.map((value) => pack(value));
        expect(parcels.map(parcelLength)).toEqual(parcels.map(({ length }) => length));
        expect(unpackAll(new Uint8Array(Buffer.concat(parcels)))).toEqual(values);
      }),
    ));

  it('holds a nested one as the bytes that it would have alone', () =>
    fc.assert(
      fc.property(anyValue, (value) => {
        expect(clone([nest(value), nest(1)])).toEqual([pack(value), pack(1)]);
      }),
    ));

  it('copies only what a view shows, and leaves undefined out', () => {
    const whole = Uint16Array.of(1, 2, 3, 4);
    const copy = clone({ part: whole.subarray(1, 3), absent: undefined });
    whole.fill(0);
    expect(copy).toStrictEqual({ part: Uint16Array.of(2, 3) });
  });

  it('has the same bytes in shared memory', () => {
    const value = { first: Uint8Array.of(1), long: new Float64Array(5000).map((_, i) => i / 7) };
    const shared = pack(value, (length) => new Uint8Array(new SharedArrayBuffer(length + 8), 8));
    expect(unpack(shared.slice())).toEqual(value);
  });

  it('has the same bytes in a buffer that was used before', () => {
    const value = { odd: new Uint8Array(100_001), more: new Uint8Array(3) };
    const fresh = pack(value);
    const expected = Buffer.from(fresh);
    recycleBytes(fresh.fill(0xff));
    const again = pack(value);
    expect(again.buffer).toBe(fresh.buffer);
    expect(expected.equals(again)).toBe(true);
    expect(unpack(again).more).toEqual(value.more);
  });
});

describe('the buffer pool', () => {
  it('never lends one buffer twice', () =>
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(400_000), fc.boolean())), (steps) => {
        const lent = [];
        for (const [length, givesBack] of steps) {
          const bytes = takeBytes(length);
          expect([bytes.length, bytes.byteOffset]).toEqual([length, 0]);
          expect(lent.some(({ buffer }) => buffer === bytes.buffer)).toBe(false);
          lent.push(bytes);
          if (givesBack) recycleBytes(lent.shift());
        }
      }),
    ));

  it('keeps only a few megabytes', () => {
    const take = () => Array.from({ length: 64 }, () => takeBytes(2 ** 20));
    const first = take();
    first.forEach(recycleBytes);
    const reused = take().filter(({ buffer }) => first.some((old) => old.buffer === buffer));
    expect(reused.length).toBeGreaterThan(0);
    expect(reused.length).toBeLessThanOrEqual(16);
  });
});
