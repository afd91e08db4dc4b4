import { createHash } from 'node:crypto';
import { entropyOf } from '@meshpipe/compact-codecs/entropy';
import { MeshpipeError } from '@meshpipe/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom, shuffled } from '../../../test/support/meshes.js';
import { TETRAHEDRON } from '../../../test/support/polygons.js';
import { miswound } from '../../../test/support/solids.js';
import { CELL_DECODERS } from '../dist/cells/decoders.js';
import {
  CODECS,
  band,
  bipyramid,
  countOf,
  decode,
  icosphere,
  randomSphere,
  roundTrip,
  withHandles,
} from './triangles.js';

// prettier-ignore
const SURFACES = {
  nothing: [],
  'a triangle': [[0, 1, 2]],
  'a pillow': [[0, 1, 2], [2, 1, 0]],
  'a torus': band(3, { isClosed: true }),
  'a Moebius strip': band(3, { isTwisted: true }),
  'a Klein bottle': band(4, { isTwisted: true, isClosed: true }),
  'a hole of three edges': icosphere(0).slice(1),
  'a bow tie': [[0, 1, 2], [0, 3, 4]],
  'two cones with one tip': [...TETRAHEDRON, ...TETRAHEDRON.map((t) => t.map((v) => v + 3))],
  'three faces on an edge': [[0, 1, 2], [1, 0, 3], [0, 1, 4]],
  'collapsed and repeated faces': [...TETRAHEDRON, [0, 0, 1], [2, 2, 2], TETRAHEDRON[0]],
};

/** A surface with some triangles dropped, turned over or repeated, and some vertices made one. */
function spoiled(seed, share) {
  const random = seededRandom(seed);
  const whole = seed % 2 ? randomSphere(40, 100, seed) : band(6, { isClosed: true });
  const names = Array.from({ length: 40 }, (_, v) => (random() < share / 2 ? (v * 7) % 36 : v));
  return shuffled(whole, seed).flatMap((triangle) => {
    const named = triangle.map((vertex) => names[vertex]);
    if (random() >= share) return [named];
    return [[], [], [named.toReversed()], [named, named]][Math.floor(4 * random())];
  });
}

it('has a decoder for each encoder', () => {
  expect(Object.keys(CELL_DECODERS.triangle)).toEqual(CODECS);
});

// Files hold these codes, and the tests below read back what is written. So the bytes must stay.
it('writes the bytes that it always has', () => {
  const inputs = [randomSphere(300, 900, 1), withHandles(icosphere(2), 3), spoiled(1, 0.1)];
  const digestOf = (codec) => {
    const hash = createHash('sha256');
    for (const triangles of inputs) hash.update(roundTrip(codec, triangles).bytes);
    return `${codec} ${hash.digest('hex').slice(0, 12)}`;
  };
  expect(CODECS.map(digestOf)).toMatchInlineSnapshot(`
    [
      "cut-border 6c21b5df5895",
      "cut-border-bounded cf629c3351b3",
      "edgebreaker d3a25499fd4b",
      "edgebreaker-4 9bc178c7993d",
      "edgebreaker-3.585 07ffec4a50c8",
      "edgebreaker-3.557 9503f547293a",
      "edgebreaker-3.552 b69c9c54a609",
      "cut-border-fixed 86c97c0beaad",
      "cut-border-borders 1e9309f0a7ef",
      "cut-border-adaptive 443adc2c0669",
      "cut-border-conditional e6f73413fe6f",
      "cut-border-pinches 0cfc1c0d010d",
      "cut-border-gate-000 424271de4abb",
      "cut-border-gate-001 0c06eb4a8391",
      "cut-border-gate-010 2df68d573416",
      "cut-border-gate-011 b35c4fcfc502",
      "cut-border-gate-100 6fe1da170bf1",
      "cut-border-gate-101 7022e56313bf",
      "cut-border-gate-110 d8d767906f55",
      "cut-border-gate-111 b48080a8bb12",
      "cut-border-gate-200 e8c67ee94404",
      "cut-border-gate-201 095d65b54900",
      "cut-border-gate-210 b309d9beb2d4",
    ]
  `);
});

describe.each(CODECS)('%s', (codec) => {
  const numRuns = codec.includes('gate') ? 20 : 100;

  it('keeps each kind of surface, from every first triangle', () => {
    for (const triangles of Object.values(SURFACES)) {
      for (let first = 0; first <= triangles.length; first++) {
        roundTrip(codec, [...triangles.slice(first), ...triangles.slice(0, first)]);
      }
    }
  });

  it('keeps many handles, and a vertex of very many triangles', () => {
    roundTrip(codec, withHandles(icosphere(3), 30));
    roundTrip(codec, bipyramid(1000));
  });

  it('keeps spoiled surfaces, and any triangles at all', () => {
    const soup = fc.array(fc.tuple(fc.nat(6), fc.nat(6), fc.nat(6)), { maxLength: 20 });
    const spoilt = fc.tuple(fc.nat(), fc.constantFrom(0, 0.03, 0.1, 0.5));
    const anyTriangles = fc.oneof(
      soup,
      spoilt.map(([seed, share]) => spoiled(seed, share)),
    );
    fc.assert(
      fc.property(anyTriangles, (triangles) => void roundTrip(codec, triangles)),
      { numRuns },
    );
  });

  it('refuses a code that is cut short', () => {
    const triangles = spoiled(1, 0.1);
    const { bytes } = roundTrip(codec, triangles);
    for (let length = 0; length < bytes.length; length++) {
      const cut = bytes.subarray(0, length);
      expect(() => decode(codec, cut, triangles.length, 40)).toThrow(MeshpipeError);
    }
  });

  it('refuses a changed code, or gives triangles over its vertices', () => {
    for (const triangles of [spoiled(1, 0), spoiled(2, 0.1)]) {
      const { bytes } = roundTrip(codec, triangles);
      const vertexCount = countOf(triangles);
      for (let bit = 0; bit < 8 * bytes.length; bit += 3) {
        const changed = Uint8Array.of(...bytes, ...bytes);
        changed[bit >> 3] ^= 1 << (bit & 7);
        let indices;
        try {
          indices = decode(codec, changed, triangles.length, vertexCount);
        } catch (error) {
          if (error instanceof MeshpipeError) continue;
          throw error;
        }
        expect(indices.filter((vertex) => vertex < vertexCount)).toHaveLength(3 * triangles.length);
      }
    }
  });
});

describe.each(['cut-border', 'cut-border-conditional', 'edgebreaker'])('flips in %s', (codec) => {
  const sphere = icosphere(4);

  it.each([0.5, 0.01, 0.99])('cost little more than their entropy when %d are turned', (share) => {
    const triangles = miswound(sphere, share);
    const turned = triangles.filter((triangle, i) => triangle !== sphere[i]).length;
    const extra = roundTrip(codec, triangles).bits - roundTrip(codec, sphere).bits;
    expect(extra).toBeLessThan(1.02 * entropyOf([turned, sphere.length - turned]) + 100);
  });

  it('leave a one-sided surface with a seam, and no more', () => {
    const bottle = band(60, { isTwisted: true, isClosed: true });
    expect(roundTrip(codec, bottle).bitsPerVertex).toBeLessThan(0.6);
    expect(roundTrip(codec, miswound(bottle, 0.5)).bitsPerVertex).toBeLessThan(3.3);
  });
});
