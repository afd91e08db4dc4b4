import {
  Growable,
  KeyIndex,
  concatArrays,
  eachGroup,
  flagsAt,
  gatherRows,
  hash32,
  indicesWhere,
  randomAt,
  scatterRows,
} from '@meshpipe/core/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowsOf, shuffled } from '../../../test/support/meshes.js';

const medium = { size: 'medium' };
const anyKey = fc.oneof(
  fc.nat(20),
  fc.maxSafeNat(),
  fc.nat(20).map((high) => high * 2 ** 32),
);

describe('a key index', () => {
  it('numbers keys as a Map would, also past 2^32', () =>
    fc.assert(
      fc.property(fc.array(anyKey, medium), (keys) => {
        const [index, expected] = [new KeyIndex(), new Map()];
        for (const key of keys) {
          expect(index.find(key)).toBe(expected.get(key) ?? -1);
          if (!expected.has(key)) expected.set(key, expected.size);
          expect(index.add(key)).toBe(expected.get(key));
        }
        expect([...index.keys()]).toEqual([...expected.keys()]);
      }),
    ));
});

describe('arrays', () => {
  it('grow without losing a value', () =>
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.nat(), fc.array(fc.nat()))), (items) => {
        const grown = new Growable(new Uint32Array(0));
        for (const item of items) {
          if (Array.isArray(item)) grown.append(item);
          else grown.push(item);
        }
        expect([...grown.view()]).toEqual(items.flat());
      }),
    ));

  it('widen when their types differ', () => {
    const joined = concatArrays([Int8Array.of(-1), Uint32Array.of(2 ** 32 - 1)]);
    expect(joined).toEqual(Float64Array.of(-1, 2 ** 32 - 1));
  });

  it('turn flags into indices and back', () => {
    const flags = Uint8Array.of(0, 1, 1, 0, 1);
    expect([...indicesWhere(flags)]).toEqual([1, 2, 4]);
    expect(flagsAt(indicesWhere(flags), 5)).toEqual(flags);
  });
});

describe('rows', () => {
  const anyType = fc.constantFrom(Uint8Array, Int16Array, Float32Array, Float64Array);

  it('are gathered and scattered, at any width and alignment', () =>
    fc.assert(
      fc.property(anyType, fc.integer({ min: 1, max: 4 }), fc.nat(3), (Type, size, skipped) => {
        const values = new Type(skipped + 9 * size).map((_, i) => i).subarray(skipped);
        const order = shuffled([...Array(9).keys()], size);
        const gathered = gatherRows(values, size, Uint32Array.from(order));
        expect(rowsOf(gathered, size)).toEqual(order.map((row) => rowsOf(values, size)[row]));
        const restored = new Type(values.length + 1).subarray(1);
        scatterRows(gathered, size, Uint32Array.from(order), restored);
        expect([...restored]).toEqual([...values]);
      }),
    ));

  it('keep the bits of a NaN', () => {
    const values = new Float32Array(Uint32Array.of(0x7f800123).buffer);
    expect(new Uint32Array(gatherRows(values, 1, Uint32Array.of(0)).buffer)[0]).toBe(0x7f800123);
  });

  it('are grouped in order', () =>
    fc.assert(
      fc.property(fc.array(fc.nat(7), medium), (groupOf) => {
        const found = Array.from(eachGroup(Uint32Array.from(groupOf), 8), ([g, all]) => [
          g,
          [...all],
        ]);
        const expected = [...new Set(groupOf)]
          .sort()
          .map((group) => [group, [...groupOf.keys()].filter((i) => groupOf[i] === group)]);
        expect(found).toEqual(expected);
      }),
    ));
});

describe('random numbers', () => {
  it('come from a hash with no collisions', () => {
    expect(new Set(Array.from({ length: 200_000 }, (_, i) => hash32(i))).size).toBe(200_000);
  });

  it.each([0, 2 ** 40])('are even from index %i, and differ by seed', (first) => {
    const counts = Array(10).fill(0);
    for (let i = 0; i < 20_000; i++) counts[Math.floor(10 * randomAt(1, first + i))]++;
    expect(counts.filter((count) => Math.abs(count - 2000) < 200)).toHaveLength(10);
    expect(randomAt(1, first)).not.toBe(randomAt(2, first));
  });
});
