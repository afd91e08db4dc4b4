import { largestIndex } from '@meshpipe/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';

test.each([2 ** 31 - 1, 2 ** 32 - 1])('the largest of indices up to %i is found', (max) =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max }), { maxLength: 14 }), (values) => {
      for (const Type of [Uint32Array, Float64Array]) {
        expect(largestIndex(Type.from([7, ...values]).subarray(1))).toBe(Math.max(-1, ...values));
      }
    }),
  ),
);
