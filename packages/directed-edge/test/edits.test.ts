import {
  DirectedEdges,
  NO_HALFEDGE,
  canCollapse,
  canFlip,
  collapseEdge,
  flipEdge,
  splitEdge,
  splitFace,
  validateDirectedEdges,
} from '@meshpipe/directed-edge';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cube,
  grid,
  seededRandom,
  topologyOf,
  torus,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';

const build = (triangles, pinned?) =>
  new DirectedEdges(
    Uint32Array.from(triangles.flat()),
    Math.max(-1, ...triangles.flat()) + 1,
    pinned,
  );
const facesOf = (mesh) =>
  Array.from(mesh.liveFaces(), (face) => [...mesh.origins.subarray(3 * face, 3 * face + 3)]);
const shapeOf = (triangles) => topologyOf(triangleMesh([], triangles));
const halfedgesOf = (mesh) => [...mesh.liveFaces()].flatMap((f) => [3 * f, 3 * f + 1, 3 * f + 2]);
const duplicates = (faces) => faces.length - new Set(faces.map((f) => `${f.toSorted()}`)).size;

/** The link condition from its definition, on the complex with its border joined to vertex -1. */
function linksMeetOnlyAtEdge(triangles, a, b) {
  const has = (simplex, part) => part.every((vertex) => simplex.includes(vertex));
  const edges = triangles.flatMap((t) => t.map((vertex, i) => [vertex, t[(i + 1) % 3]]));
  const border = edges.filter((edge) => triangles.filter((t) => has(t, edge)).length === 1);
  const all = [...triangles, ...border.map((edge) => [...edge, -1])];
  const link = (part) => {
    const rests = all.filter((t) => has(t, part)).map((t) => t.filter((v) => !part.includes(v)));
    return new Set([...rests.map((rest) => `${rest.toSorted()}`), ...rests.flat().map(String)]);
  };
  const [ofA, ofB, ofEdge] = [link([a]), link([b]), link([a, b])];
  return [...ofA].every((simplex) => !ofB.has(simplex) || ofEdge.has(simplex));
}

/** Makes one random edit if it is allowed, and tells its kind. */
function editAtRandom(mesh, random, kinds) {
  const halfedges = halfedgesOf(mesh);
  const h = halfedges[Math.floor(random() * halfedges.length)];
  const kind = kinds[Math.floor(random() * kinds.length)];
  const kept = random() < 0.5 ? mesh.origin(h) : mesh.target(h);
  if (kind === 'collapse' && canCollapse(mesh, h, kept)) collapseEdge(mesh, h, kept);
  else if (kind === 'flip' && canFlip(mesh, h)) flipEdge(mesh, h);
  else if (kind === 'splitEdge') splitEdge(mesh, h);
  else if (kind === 'splitFace') splitFace(mesh, h);
  else return undefined;
  return kind;
}

const withHole = trianglesOf(grid(4)).filter((_, face) => face !== 10);
const manifolds = [...[grid(3), torus(5), cube(1)].map(trianglesOf), withHole];
const MOSTLY_COLLAPSES = ['collapse', 'collapse', 'collapse', 'collapse', 'flip', 'splitEdge'];

describe('edits of a manifold', () => {
  it('keep every invariant and the Euler number', () =>
    fc.assert(
      fc.property(fc.constantFrom(...manifolds), fc.nat(), (triangles, seed) => {
        const [mesh, random] = [build(triangles), seededRandom(seed)];
        const { euler } = shapeOf(triangles);
        for (let step = 0; step < 60; step++) {
          editAtRandom(mesh, random, [...MOSTLY_COLLAPSES, 'splitFace']);
          validateDirectedEdges(mesh);
          expect(shapeOf(facesOf(mesh))).toMatchObject({ euler, nonManifold: 0, clashing: 0 });
          expect(build(facesOf(mesh)).pinned.includes(1)).toBe(false);
        }
      }),
    ));

  it('allow a collapse exactly when the link condition holds', () =>
    fc.assert(
      fc.property(
        fc.constantFrom(...manifolds),
        fc.nat(),
        fc.nat(120),
        (triangles, seed, steps) => {
          const [mesh, random] = [build(triangles), seededRandom(seed)];
          for (let step = 0; step < steps; step++) editAtRandom(mesh, random, MOSTLY_COLLAPSES);
          for (const h of halfedgesOf(mesh)) {
            const ends = [mesh.origin(h), mesh.target(h)];
            const allowed = linksMeetOnlyAtEdge(facesOf(mesh), ...ends);
            expect(ends.map((kept) => canCollapse(mesh, h, kept))).toEqual([allowed, allowed]);
          }
        },
      ),
    ));

  it.each([
    ['a lone triangle', [0, 1, 2]],
    ['a tetrahedron', [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]],
    ['two faces back to back', [0, 1, 2, 2, 1, 0]],
  ])('allow no collapse or flip of %s', (_, corners) => {
    const mesh = build(corners);
    const allowed = (h) => canCollapse(mesh, h, mesh.target(h)) || canFlip(mesh, h);
    expect(halfedgesOf(mesh).filter(allowed)).toEqual([]);
  });

  it('turn the diagonal of a square', () => {
    const mesh = build([0, 2, 3, 2, 0, 1]);
    flipEdge(mesh, 0);
    expect(facesOf(mesh).flat()).toEqual([0, 1, 3, 2, 3, 1]);
  });
});

describe('any triangles', () => {
  const soups = fc.array(fc.array(fc.nat(11), { minLength: 3, maxLength: 3 }), { maxLength: 12 });

  it('are taken, and no collapse or flip makes them worse', () =>
    fc.assert(
      fc.property(soups, fc.nat(), (soup, seed) => {
        const mesh = build([...trianglesOf(grid(4)), ...soup]);
        const random = seededRandom(seed);
        const state = () => {
          const { nonManifold, clashing, euler } = shapeOf(facesOf(mesh));
          return { nonManifold, clashing, euler, duplicates: duplicates(facesOf(mesh)) };
        };
        const before = state();
        for (let step = 0; step < 80; step++) {
          editAtRandom(mesh, random, ['collapse', 'collapse', 'flip']);
          validateDirectedEdges(mesh);
          expect(state()).toEqual(before);
        }
      }),
    ));

  it('can be edited in two halves, with the vertices they share pinned', () =>
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = seededRandom(seed);
        const halves = [[], []];
        trianglesOf(torus(7)).forEach((t, i) => halves[+(i + 12 * random() < 55)].push(t));
        const isShared = (v) => halves.every((half) => half.flat().includes(v));
        const pinned = Uint8Array.from(Array(49).keys(), isShared);
        const joined = halves.flatMap((half) => {
          const mesh = new DirectedEdges(Uint32Array.from(half.flat()), 49, pinned);
          for (let i = 0; i < 150; i++) editAtRandom(mesh, random, ['collapse', 'flip']);
          return facesOf(mesh);
        });
        expect(joined.length).toBeLessThan(98);
        expect(shapeOf(joined)).toEqual({ border: 0, nonManifold: 0, clashing: 0, euler: 0 });
        expect(duplicates(joined)).toBe(0);
      }),
    ));

  it('pin the vertex where two fans touch, and drop a face that repeats a vertex', () => {
    const mesh = build([0, 1, 2, 0, 3, 4, 5, 5, 1]);
    expect([...mesh.pinned]).toEqual([1, 0, 0, 0, 0, 0]);
    expect([mesh.faceCount, mesh.firstOutgoing(5)]).toEqual([2, NO_HALFEDGE]);
  });

  it('may be none', () => {
    const mesh = build([]);
    validateDirectedEdges(mesh);
    expect(mesh.liveFaces()).toHaveLength(0);
  });
});

describe('the validator', () => {
  it.each([
    ['a one-sided twin', (mesh) => (mesh.twins[mesh.twins.findIndex((t) => t >= 0)] = -1)],
    ['a fan of another vertex', (mesh) => (mesh.outgoing[0] = mesh.outgoing[1])],
    ['a wrong count', (mesh) => mesh.faceCount++],
    ['a wrong corner', (mesh) => (mesh.origins[1] = 8)],
  ])('finds %s', (_, damage) => {
    const mesh = build(trianglesOf(grid(2)));
    damage(mesh);
    expect(() => validateDirectedEdges(mesh)).toThrow(/broken directed edges/);
  });
});
