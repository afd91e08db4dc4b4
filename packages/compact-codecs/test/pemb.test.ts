import {
  Embedding,
  rotationsOfHalfedges,
  takeTour,
  wordsOf,
} from '@meshpipe/compact-codecs/internal/pemb';
import { createPemb } from '@meshpipe/compact-codecs/pemb';
import { createBlock, createMesh } from '@meshpipe/core';
import {
  NO_FACE,
  TriangleHalfedges,
  borderLoops,
  degree,
  fromMesh,
  halfedgesOfFace,
  verticesOfFace,
} from '@meshpipe/halfedge';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cube, grid, seededRandom, torus, trianglesOf } from '../../../test/support/meshes.js';
import {
  CUBE,
  facesOfMesh,
  meshOfFaces,
  quadGrid,
  randomFaces,
} from '../../../test/support/polygons.js';

const upTo = (length) => Array.from({ length }, (_, i) => i);

/** @param tree Pairs of vertices. The tour starts on the first side of the first triangle. */
function withTree(indices, tree) {
  const plain = new TriangleHalfedges(Uint32Array.from(indices), 4);
  const endsOf = (h) => [plain.origin(h), plain.origin(plain.twin(h))].sort().join('');
  const inTree = Uint8Array.from(upTo(plain.halfedgeSlots), (h) => tree.includes(endsOf(h)));
  const rotations = rotationsOfHalfedges(plain, indices.length);
  const tour = takeTour(rotations, { roots: Int32Array.of(0), inTree });
  const { kinds, primal, dual } = tour.values;
  const spell = ({ words }, length) =>
    Array.from({ length }, (_, at) => (words[0] >> at) & 1).join('');
  const lengths = [inTree.length, 2 * tree.length, inTree.length - 2 * tree.length];
  const bits = [kinds, primal, dual].map((vector, i) => spell(vector, lengths[i]));
  return { bits, pemb: new Embedding(tour.counts, wordsOf(tour)) };
}

test('a triangle, depth first', () => {
  expect(withTree([0, 1, 2], ['01', '12']).bits).toEqual(['110110', '0011', '01']);
});

test('a square with a diagonal, depth first', () => {
  const { bits, pemb } = withTree([0, 1, 2, 0, 2, 3], ['01', '12', '23']);
  expect(bits).toEqual(['1110101100', '000111', '0011']);
  expect(upTo(10).map((h) => pemb.twin(h))).toEqual([7, 6, 4, 9, 2, 8, 1, 0, 5, 3]);
  expect(upTo(10).map((h) => pemb.loop(h))).toEqual([2, 2, 1, 1, 0, 2, 0, 0, 1, 0]);
  expect(upTo(10).map((h) => pemb.origin(h))).toEqual([0, 1, 2, 3, 3, 2, 2, 1, 0, 0]);
});

/** Maps halfedges by the corners that they start at, and compares every query. */
function expectSameAsPlain(mesh) {
  const { pemb, vertexSources, faceSources, cornerSources } = createPemb(mesh);
  const plain = fromMesh(mesh);
  const sides = upTo(plain.faceSlots).flatMap((face) => [...halfedgesOfFace(plain, face)]);
  const plainOf = (h) =>
    cornerSources[h] < 0 ? plain.twin(sides[cornerSources[pemb.twin(h)]]) : sides[cornerSources[h]];
  expect([pemb.halfedgeSlots, pemb.faceSlots]).toEqual([plain.halfedgeSlots, plain.faceSlots]);
  const wrong = upTo(pemb.halfedgeSlots).filter(
    (h) =>
      ['twin', 'next', 'previous'].some(
        (ask) => plainOf(pemb[ask](h)) !== plain[ask](plainOf(h)),
      ) ||
      vertexSources[pemb.origin(h)] !== plain.origin(plainOf(h)) ||
      (faceSources[pemb.face(h)] ?? NO_FACE) !== plain.face(plainOf(h)),
  );
  expect(wrong).toEqual([]);
  const [vertices, faces] = [upTo(pemb.vertexSlots), upTo(pemb.faceSlots)];
  expect(vertices.map((vertex) => pemb.origin(pemb.halfedgeOfVertex(vertex)))).toEqual(vertices);
  expect(faces.map((face) => pemb.face(pemb.halfedgeOfFace(face)))).toEqual(faces);
  return pemb;
}

/** The faces come back, and V − E + F counts 2 for each component. */
function expectFacesKept(mesh, options) {
  const { pemb, vertexSources, faceSources } = createPemb(mesh, options);
  const given = facesOfMesh(mesh);
  const turns = (face) => face.map((_, i) => [...face.slice(i), ...face.slice(0, i)].join()).sort();
  const faces = upTo(pemb.faceSlots).map((face) => [...verticesOfFace(pemb, face)]);
  expect(faces.map((face) => turns(face.map((vertex) => vertexSources[vertex])))).toEqual(
    Array.from(faceSources, (face) => turns(given[face])),
  );
  expect(faceSources.toSorted()).toEqual(Uint32Array.from(given.keys()));
  const loops = pemb.faceSlots + [...borderLoops(pemb)].length;
  return { pemb, faces, euler: pemb.vertexSlots - pemb.halfedgeSlots / 2 + loops };
}

describe('every query is that of the plain structure', () => {
  test.each([
    ['nothing', createMesh()],
    ['a closed cube of quads', meshOfFaces(CUBE)],
    ['a sphere', cube(9)],
    ['a sheet', grid(40)],
    ['two faces on the same vertices', meshOfFaces([[0, 1, 2], [2, 1, 0]])], // prettier-ignore
  ])('%s', (_, mesh) => void expectSameAsPlain(mesh));

  test('polygons with many holes and components', () => {
    const check = (seed, share) => {
      const random = seededRandom(seed);
      const kept = quadGrid(14).filter(() => random() < share / 10);
      const { faces } = expectFacesKept(meshOfFaces(kept), { nonManifold: 'split' });
      expectSameAsPlain(meshOfFaces(faces));
    };
    fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 9 }), check), { numRuns: 20 });
  });
});

test('a strip and a wheel, whose trees are as deep and as wide as can be', () => {
  const count = 20_000;
  const strip = upTo(count).map((i) => (i % 2 ? [i + 1, i, i + 2] : [i, i + 1, i + 2]));
  expectSameAsPlain(meshOfFaces(strip));
  const wheel = upTo(count).map((i) => [0, i + 1, ((i + 1) % count) + 1]);
  const { pemb } = createPemb(meshOfFaces(wheel));
  expect(degree(pemb, pemb.halfedgeOfVertex(0))).toBe(count);
});

test('it takes at most 6 bits an edge, indexes included', () => {
  const { pemb } = createPemb(grid(100));
  expect((16 * pemb.byteLength) / pemb.halfedgeSlots).toBeLessThan(6);
});

describe('what is not planar', () => {
  test('a handle is refused, or cut open along few edges', () => {
    expect(() => createPemb(torus(20))).toThrow(/component of vertex 0 has a handle/);
    const { pemb, euler } = expectFacesKept(torus(20), { handles: 'cut' });
    expect(euler).toBe(2);
    expect(pemb.vertexSlots).toBeLessThan(1.25 * (torus(20).positions.length / 3));
  });

  test('a component without handles is left whole', () => {
    const apart = trianglesOf(torus(6)).map((face) => face.map((vertex) => vertex + 8));
    const { faces } = expectFacesKept(meshOfFaces([...CUBE, ...apart]), { handles: 'cut' });
    expect(new Set(faces.filter(({ length }) => length === 4).flat()).size).toBe(8);
  });

  test('any faces are kept, once they may be split and cut', () => {
    const check = (seed) => {
      const random = seededRandom(seed);
      const holed = trianglesOf(torus(8)).filter(() => random() < 0.9);
      for (const faces of [holed, randomFaces(seed, 40, 9)]) {
        expectFacesKept(meshOfFaces(faces), { nonManifold: 'split', handles: 'cut' });
      }
    };
    fc.assert(fc.property(fc.nat(), check), { numRuns: 40 });
  });

  test('pinches, other cells and too many edges are refused', () => {
    const pinched = meshOfFaces([[0, 1, 2], [0, 3, 4]]); // prettier-ignore
    expect(() => createPemb(pinched)).toThrow(/vertex 0 is pinched/);
    const wire = createMesh([0, 0, 0, 1, 0, 0], [createBlock('line', [0, 1])]);
    expect(() => createPemb(wire)).toThrow(/only faces, and the mesh has line cells/);
    expect(() => rotationsOfHalfedges({ halfedgeSlots: 2 ** 31 }, 0)).toThrow(/has 1073741824/);
  });
});
