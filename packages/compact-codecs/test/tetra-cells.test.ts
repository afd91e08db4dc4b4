import { MeshpipeError } from '@meshpipe/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rowsOf, seededRandom } from '../../../test/support/meshes.js';
import { tetraBox, tetraMesh } from '../../../test/support/volumes.js';
import { connectivityBounds } from '../dist/cells/bounds.js';
import { CELL_DECODERS } from '../dist/cells/decoders.js';
import { CELL_ENCODERS } from '../dist/cells/encoders.js';
import { encodeTetraCutBorder } from '../dist/cells/tetra/cut-border/encode.js';
import { ESCAPE, NEW_VERTEX } from '../dist/cells/tetra/cut-border/machine.js';
import { findFaceTwins } from '../dist/cells/tetra/twins.js';
import { RangeDecoder } from '../dist/entropy/range-decoder.js';
import { RangeEncoder } from '../dist/entropy/range-encoder.js';
import { contentUpToTurns, throughPiece } from './support.js';
import { alternatingGrid, randomDelaunay, spoiledBox } from './tetra-meshes.js';

const bluntFin = alternatingGrid([39, 31, 31]);
const delaunay = randomDelaunay(2000);
const withCavity = tetraBox([3, 3, 3], (x, y, z) => x !== 1 || y !== 1 || z !== 1);
const vertexCountOf = (mesh) => mesh.positions.length / 3;
const overLine = (cells) =>
  tetraMesh(
    Array.from(
      { length: 3 * Math.max(0, ...cells.map((cell) => Math.max(...cell))) + 3 },
      (_, i) => i,
    ),
    cells,
  );

/** Checks that the decoder gives the corners that the encoder promised. */
function bitsPerCell(codec, mesh) {
  const [{ indices }] = mesh.cells;
  const encoder = new RangeEncoder();
  const corners = CELL_ENCODERS.tetra[codec](encoder, indices, vertexCountOf(mesh));
  const bytes = encoder.finish();
  const cells = indices.length / 4;
  const back = CELL_DECODERS.tetra[codec](new RangeDecoder(bytes), cells, vertexCountOf(mesh));
  const sources = new Uint32Array(vertexCountOf(mesh));
  back.forEach((vertex, corner) => (sources[vertex] = indices[corners[corner]]));
  expect(back.every((vertex, corner) => sources[vertex] === indices[corners[corner]])).toBe(true);
  return (8 * bytes.length) / cells;
}

function operationsOf(mesh) {
  const operations = [];
  const [{ indices }] = mesh.cells;
  encodeTetraCutBorder(new RangeEncoder(), indices, vertexCountOf(mesh), (o) => operations.push(o));
  return operations;
}

const shareOf = (operations, kind) =>
  operations.reduce((count, operation) => count + (operation === kind), 0) / operations.length;

describe.each(['cut-border', 'grow-fold'])('tetrahedra, as %s', (codec) => {
  const expectKept = (mesh) =>
    expect(contentUpToTurns(throughPiece(mesh, { codec }).mesh)).toEqual(contentUpToTurns(mesh));

  it('may be inverted, collapsed, repeated, pinched, or three on a face', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 0.02, 0.1, 0.5), (seed, share) => {
        expectKept(spoiledBox(seed, share));
      }),
      { numRuns: 40 },
    );
  });

  it('may be any at all over a few vertices', () => {
    const cell = fc.array(fc.nat(6), { minLength: 4, maxLength: 4 });
    const sound = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 4, maxLength: 4 });
    fc.assert(
      fc.property(fc.array(fc.oneof(cell, sound, sound), { size: 'medium' }), (cells) => {
        expectKept(overLine(cells));
      }),
    );
  });

  it('may have a cavity, whichever cell is first', () => {
    const cells = rowsOf(withCavity.cells[0].indices, 4);
    for (let first = 0; first < cells.length; first += 7) {
      expectKept(
        tetraMesh(withCavity.positions, [...cells.slice(first), ...cells.slice(0, first)]),
      );
    }
  });

  it('may have no border, or no orientation', () => {
    const five = [0, 1, 2, 3, 4];
    expectKept(overLine(five.map((lacking) => five.filter((vertex) => vertex !== lacking))));
    for (const length of [8, 9]) {
      expectKept(
        overLine(Array.from({ length }, (_, i) => [0, 1, 2, 3].map((k) => (i + k) % length))),
      );
    }
  });

  it('may be very many about one edge, joined by faces or not', () => {
    const wheel = Array.from({ length: 6000 }, (_, i) => [0, 1, 2 + i, 2 + ((i + 1) % 6000)]);
    expect(bitsPerCell(codec, overLine(wheel))).toBeLessThan(2);
    expectKept(overLine(wheel.slice(0, 600).filter((_, i) => i % 2 === 0)));
  });

  it('give an error, or cells over their own vertices, from any bytes', () => {
    const encoder = new RangeEncoder();
    const [{ indices }] = spoiledBox(1, 0.1).cells;
    CELL_ENCODERS.tetra[codec](encoder, indices, 64);
    const bytes = encoder.finish();
    const decode = (from) =>
      CELL_DECODERS.tetra[codec](new RangeDecoder(from), indices.length / 4, 64);
    const random = seededRandom(1);
    for (let at = 0; at < bytes.length; at++) {
      expect(() => decode(bytes.subarray(0, at))).toThrow(MeshpipeError);
      const noise = Array.from({ length: 999 }, () => 256 * random());
      let back = [];
      try {
        back = decode(Uint8Array.of(...bytes.subarray(0, at), ...noise));
      } catch (error) {
        expect(error).toBeInstanceOf(MeshpipeError);
      }
      expect(Math.max(...back)).toBeLessThan(64);
    }
  });
});

describe('the tetrahedral Cut-Border Machine', () => {
  it("has the thesis's operations on the Blunt Fin", () => {
    const operations = operationsOf(bluntFin);
    expect(operations.length).toBe(200_910);
    const shares = [NEW_VERTEX, 0, 1, 2].map((kind) => shareOf(operations, kind).toFixed(3));
    expect(shares).toEqual(['0.204', '0.707', '0.045', '0.044']);
    expect(connectivityBounds(bluntFin.cells[0], 40_960).entropy / 187_395).toBeCloseTo(1.308, 2);
  });

  it('has nearly those on random points', () => {
    const operations = operationsOf(delaunay);
    [0.154, 0.519, 0.118, 0.108].forEach((share, i) => {
      expect(Math.abs(shareOf(operations, [NEW_VERTEX, 0, 1, 2][i]) - share)).toBeLessThan(0.025);
    });
    expect(shareOf(operations, ESCAPE)).toBeLessThan(0.002);
  });

  it('takes an operation for each border face and each cell but the first', () => {
    expect(operationsOf(withCavity).length).toBe(26 * 6 + (108 + 12) - 1);
  });

  it("is well below the thesis's 1.31 and 2.39 bits a cell", () => {
    expect(bitsPerCell('cut-border', bluntFin)).toBeLessThan(0.1);
    expect(bitsPerCell('cut-border', delaunay)).toBeLessThan(2.1);
  });
});

it("Grow & Fold is below the thesis's 6.75 bits a cell", () => {
  expect(bitsPerCell('grow-fold', delaunay)).toBeLessThan(6.75);
  expect(bitsPerCell('grow-fold', alternatingGrid([9, 9, 9]))).toBeLessThan(6.75);
});

it('twins are the halffaces with the same vertices', () => {
  const [{ indices }] = delaunay.cells;
  const byVertices = new Map();
  const expected = new Int32Array(indices.length).fill(-1);
  indices.forEach((_, face) => {
    const key = String([1, 2, 3].map((k) => indices[face ^ k]).sort());
    if (byVertices.has(key)) expected[(expected[face] = byVertices.get(key))] = face;
    byVertices.set(key, face);
  });
  expect(findFaceTwins(indices, 2000).every((twin, face) => twin === expected[face])).toBe(true);
});
