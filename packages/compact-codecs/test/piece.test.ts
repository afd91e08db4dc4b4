import { decodePiece, encodePiece, gridOver } from '@meshpipe/compact-codecs/internal';
import { MeshpipeError, boundsOf, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { numberCells, numberRange } from '@meshpipe/core/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  anyMeshUpTo,
  cube,
  grid,
  pointsOf,
  randomMesh,
  scattered,
  seededRandom,
  spellCells,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';
import { contentUpToTurns, throughPiece } from './support.js';

const anyMesh = anyMeshUpTo(60, 40);
const count = (mesh) => mesh.positions.length / 3;
const numbered = (mesh) => ({ ...numberCells(mesh), vertexNumbers: numberRange(0, count(mesh)) });

/** A torus with some triangles dropped, turned over or repeated, and some vertices made one. */
function spoiled(seed, share) {
  const random = seededRandom(seed);
  const whole = scattered(torus(12), seed);
  const names = pointsOf(whole).map((_, v) => (random() < share / 4 ? (v * 7) % 144 : v));
  const triangles = trianglesOf(whole).flatMap((triangle) => {
    const named = triangle.map((vertex) => names[vertex]);
    if (random() >= share) return [named];
    return [[], [], [named.toReversed()], [named, named]][Math.floor(4 * random())];
  });
  return triangleMesh(pointsOf(whole), triangles);
}

describe('a coded piece', () => {
  it.each(['plain', 'cut-border'])('keeps any cells and all they carry, as %s', (codec) => {
    fc.assert(
      fc.property(anyMesh, (mesh) => {
        expect(contentUpToTurns(throughPiece(mesh, { codec }).mesh)).toEqual(
          contentUpToTurns(mesh),
        );
      }),
    );
  });

  it('keeps surfaces with holes, handles, pinches and clashing triangles', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 0.02, 0.1, 0.5), (seed, share) => {
        const mesh = spoiled(seed, share);
        expect(contentUpToTurns(throughPiece(mesh).mesh)).toEqual(contentUpToTurns(mesh));
      }),
    );
  });

  it('keeps numbers, and then turns no cell', () => {
    const byNumber = (mesh) => {
      const numbers = mesh.cells.flatMap((block) => [...block.cellNumbers]);
      return Object.fromEntries(spellCells(mesh).map((cell, i) => [numbers[i], cell]));
    };
    fc.assert(
      fc.property(anyMesh.map(numbered), (mesh) => {
        const back = throughPiece(mesh);
        expect(byNumber(back.mesh)).toEqual(byNumber(mesh));
        expect([...back.mesh.vertexNumbers]).toEqual([...back.sources]);
      }),
    );
  });

  it('tells which vertices are shared', () => {
    fc.assert(
      fc.property(fc.nat(), fc.uniqueArray(fc.nat(143)), (seed, shared) => {
        const back = throughPiece(spoiled(seed, 0.1), { shared: Uint32Array.from(shared) });
        expect(new Set(back.shared.map((vertex) => back.sources[vertex]))).toEqual(new Set(shared));
      }),
    );
  });

  it('rounds to the nearest point of a grid', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 31 }), (bits) => {
        const mesh = torus(9, 0.1);
        const bounds = boundsOf(mesh.positions);
        const step = (bounds.max[1] - bounds.min[1]) / (2 ** bits - 1);
        const back = throughPiece(mesh, { grid: { origin: bounds.min, step } });
        pointsOf(back.mesh).forEach((point, vertex) => {
          point.forEach((x, axis) => {
            const source = mesh.positions[3 * back.sources[vertex] + axis];
            expect(x).toBe(
              bounds.min[axis] + step * Math.round((source - bounds.min[axis]) / step),
            );
          });
        });
      }),
    );
  });

  it('spends next to nothing on a regular grid, whose numbers are not round', () => {
    const { parts } = throughPiece(grid(99));
    expect(parts.connectivity / 100 ** 2).toBeLessThan(0.2);
    expect(parts.positions / 100 ** 2).toBeLessThan(2);
  });

  it('spends on corners only where their values part', () => {
    const mesh = cube(20);
    const [block] = mesh.cells;
    const sides = Float32Array.from(block.indices, (_, corner) => Math.floor(corner / 2400) / 7);
    const cells = [{ ...block, cornerAttributes: [createAttribute('side', 1, sides)] }];
    const back = throughPiece({ ...mesh, cells });
    expect(contentUpToTurns(back.mesh)).toEqual(contentUpToTurns({ ...mesh, cells }));
    expect(back.parts['.side'] / block.indices.length).toBeLessThan(0.25);
  });

  it('takes a vertex of very many triangles', () => {
    const rim = 20_000;
    const points = Array.from({ length: rim + 2 }, (_, i) => [i, (i * i) % 97, 0]);
    const cones = points.slice(2).flatMap((_, i) => [
      [i, (i + 1) % rim, rim],
      [(i + 1) % rim, i, rim + 1],
    ]);
    const back = throughPiece(triangleMesh(points, cones));
    const sum = (triangles) => triangles.reduce((all, [a, b, c]) => all + a * b + b * c + c * a, 0);
    const renamed = trianglesOf(back.mesh).map((triangle) => triangle.map((v) => back.sources[v]));
    expect(sum(renamed)).toBe(sum(cones));
  });

  it('takes an empty mesh, an empty block, and a mesh in one point', () => {
    const point = createMesh([2, 2, 2, 2, 2, 2]);
    for (const mesh of [createMesh(), createMesh([], [createBlock('triangle', [])]), point]) {
      const back = throughPiece(mesh, { grid: gridOver(boundsOf(mesh.positions), 8) });
      expect(back.mesh).toEqual(mesh);
    }
  });
});

describe('a damaged piece', () => {
  const { bytes } = encodePiece(numbered(randomMesh(3, 12, 6, ['triangle', 'line', 'polygon'])));

  it('is refused when it is cut short, or goes on', () => {
    for (let length = 0; length < bytes.length; length += 3) {
      expect(() => decodePiece(bytes.subarray(0, length))).toThrow(MeshpipeError);
    }
    expect(() => decodePiece(Uint8Array.of(...bytes, 0))).toThrow(/goes on after its end/);
  });

  it('is refused, or gives cells over its own vertices, when a bit is flipped', () => {
    for (const whole of [bytes, encodePiece(spoiled(1, 0.1)).bytes.slice()]) {
      for (let at = 0; at < Math.min(whole.length, 300); at++) {
        let mesh;
        try {
          ({ mesh } = decodePiece(whole.with(at, whole[at] ^ (1 << (at % 8)))));
        } catch (error) {
          expect(error).toBeInstanceOf(MeshpipeError);
        }
        for (const { indices } of mesh?.cells ?? []) {
          expect(Math.max(...indices)).toBeLessThan(count(mesh));
        }
      }
    }
  });

  it('cannot claim more than its length allows', () => {
    const { bytes: padded } = encodePiece(createMesh(new Float64Array(3 * 50_000)));
    expect(() => decodePiece(padded.subarray(0, 200))).toThrow(/claims more than it can hold/);
  });
});
