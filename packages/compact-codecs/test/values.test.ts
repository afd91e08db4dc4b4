import { createAttribute, createMesh } from '@meshpipe/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../test/support/meshes.js';
import { throughPiece } from './support.js';

const TYPES = [
  ...[Int8Array, Uint8Array, Int16Array, Uint16Array],
  ...[Int32Array, Uint32Array, Float32Array, Float64Array],
];
const anyBlend = fc.constantFrom('interpolate', 'inherit');
const bytesOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

/** Codes the values on points that all coincide, and so keep their order. Returns bits a value. */
function expectKept(values, size = 1, blend = 'interpolate') {
  const cloud = createMesh(new Float32Array((3 * values.length) / size));
  const vertexAttributes = [createAttribute('field', size, values, blend)];
  const { mesh, parts } = throughPiece({ ...cloud, vertexAttributes });
  expect(bytesOf(mesh.vertexAttributes[0].values).equals(bytesOf(values))).toBe(true);
  return parts['.field'] / values.length;
}

describe('values', () => {
  it('keep every bit of any type', () => {
    const anyBytes = fc.uint8Array({ minLength: 480, maxLength: 480 });
    const anySize = fc.integer({ min: 1, max: 6 });
    fc.assert(
      fc.property(
        fc.constantFrom(...TYPES),
        anyBytes,
        anySize,
        anyBlend,
        (Type, bytes, ...rest) => {
          expectKept(new Type(bytes.buffer), ...rest);
        },
      ),
      { numRuns: 80 },
    );
  });

  it('keep odd numbers among usual ones, at any scale', () => {
    const odd = [0, -0, NaN, Infinity, -Infinity, 5e-324, -3.4e38, 1.7e308, 6e-17, 2 ** 53];
    const anyScale = fc.oneof(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -320, max: 307 }));
    const anyCase = fc.tuple(fc.nat(), anyScale, fc.integer({ min: 1, max: 17 }), fc.nat(3));
    fc.assert(
      fc.property(fc.constantFrom(...TYPES.slice(-2)), anyCase, anyBlend, (Type, given, blend) => {
        const [seed, scale, digits, offset] = given;
        const random = seededRandom(seed);
        const usual = () => Number(((random() - 0.5 + offset) * 10 ** scale).toPrecision(digits));
        const values = Type.from({ length: 300 }, () =>
          random() < 0.1 ? odd[Math.floor(random() * odd.length)] : usual(),
        );
        expectKept(values, 1, blend);
      }),
      { numRuns: 150 },
    );
  });

  it.each([
    ['three decimals of a map coordinate', Float64Array, (x) => (4_500_000 + x).toFixed(3), 10],
    ['three decimals in single precision', Float32Array, (x) => x.toFixed(3), 10],
    ['single precision stored as double', Float64Array, (x) => Math.fround(1 + x), 23],
  ])('cost what noise of %s is worth', (_, Type, shape, bits) => {
    const random = seededRandom(1);
    const values = Type.from({ length: 5000 }, () => Number(shape(random())));
    // A guess from white noise adds noise of its own.
    expect(expectKept(values)).toBeLessThan(bits + 2);
  });

  it('learn that the components of a grey go together', () => {
    const random = seededRandom(1);
    const greys = Array.from({ length: 5000 }, () => Array(3).fill(256 * random()));
    expect(3 * expectKept(Uint8Array.from(greys.flat()), 3)).toBeLessThan(16);
  });

  it('cost a label only where it changes', () => {
    const labels = Int32Array.from({ length: 20_000 }, (_, i) => 1000 * Math.floor(i / 2000));
    expect(expectKept(labels, 1, 'inherit')).toBeLessThan(0.05);
  });
});
