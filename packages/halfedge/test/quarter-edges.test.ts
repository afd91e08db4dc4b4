import { createBlock, createMesh } from '@meshpipe/core';
import { checkManifold, quarterEdges } from '@meshpipe/halfedge';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pointsOf, seededRandom, torus } from '../../../test/support/meshes.js';
import {
  CUBE,
  ICOSAHEDRON,
  TETRAHEDRON,
  canonical,
  facesOfMesh,
  isManifold,
  meshOfFaces,
  quadGrid,
  randomFaces,
  sidesOf,
  startingAt,
} from '../../../test/support/polygons.js';

const { create, validate, primalMesh, dualMesh } = quarterEdges;
const PIERCED = quadGrid(5).filter((_, k) => k !== 6 && k !== 18);
const SHAPES = [TETRAHEDRON, CUBE, ICOSAHEDRON, PIERCED];
// prettier-ignore
const MOEBIUS = [[0, 1, 3, 2], [2, 3, 5, 4], [4, 5, 0, 1]];

const ascending = (numbers) => [...numbers].sort((a, b) => a - b);
const outlinesOf = (mesh) => mesh.faces().map((face) => mesh.verticesOfFace(face));
const eulerOf = (mesh) => mesh.vertices().length - mesh.edges().length + mesh.faces().length;
const solidOutlines = (mesh) =>
  mesh
    .faces()
    .filter((face) => !mesh.isHole(face))
    .map((face) => mesh.verticesOfFace(face));

describe.each(['minimal', 'indexed', 'full'])('%s quarter edges', (level) => {
  test.each(SHAPES.map((faces) => [faces]))('answer the nine queries in order, %#', (faces) => {
    const mesh = create(meshOfFaces(faces), { level });
    validate(mesh);
    const all = outlinesOf(mesh);
    expect(all.slice(0, faces.length)).toEqual(faces);
    expect(mesh.faces().filter((face) => mesh.isHole(face))).toHaveLength(
      faces === PIERCED ? 3 : 0,
    );
    expect(canonical(facesOfMesh(primalMesh(mesh)))).toEqual(canonical(faces));
    const faceLeftOf = (a, b) => all.findIndex((f) => f.includes(a) && startingAt(f, a)[1] === b);
    const ringFrom = (vertex, first) => {
      const ring = new Set([first]);
      for (const end of ring) ring.add(startingAt(all[faceLeftOf(vertex, end)], vertex).at(-1));
      return [...ring];
    };
    const farEnds = (edges) => edges.map((q) => mesh.verticesOfEdge(q)[1]);
    for (const vertex of mesh.vertices()) {
      const ring = ringFrom(vertex, mesh.verticesOfVertex(vertex)[0]);
      expect([mesh.verticesOfVertex(vertex), farEnds(mesh.edgesOfVertex(vertex))]).toEqual([
        ring,
        ring,
      ]);
      expect(mesh.facesOfVertex(vertex)).toEqual(ring.map((end) => faceLeftOf(vertex, end)));
    }
    for (const q of mesh.edges()) {
      const [a, b] = mesh.verticesOfEdge(q);
      expect(mesh.facesOfEdge(q)).toEqual([faceLeftOf(a, b), faceLeftOf(b, a)]);
      expect(mesh.edgesOfEdge(q).map(farEnds)).toEqual([
        ringFrom(a, b).slice(1),
        ringFrom(b, a).slice(1),
      ]);
    }
    all.forEach((outline, face) => {
      const sides = sidesOf(outline);
      expect(mesh.edgesOfFace(face).map((q) => mesh.verticesOfEdge(q))).toEqual(sides);
      expect(mesh.facesBesideFace(face)).toEqual(sides.map(([a, b]) => faceLeftOf(b, a)));
      const met = outline.flatMap((v, k) =>
        ringFrom(v, sides[k][1]).map((end) => faceLeftOf(v, end)),
      );
      expect(mesh.facesTouchingFace(face)).toEqual([...new Set(met)].slice(1));
    });
  });

  test('stay a manifold through random edits, each of which its inverse undoes', () => {
    const made = new Set();
    const property = fc.property(fc.constantFrom(...SHAPES), fc.nat(), (faces, seed) => {
      const mesh = create(meshOfFaces(faces), { level });
      const random = seededRandom(seed);
      const pick = (items) => items[Math.floor(random() * items.length)];
      const two = (items) => [pick(items), pick(items)];
      const anyEdge = () => pick(mesh.edgesOfVertex(pick(mesh.vertices())));
      const edits = [
        ['splitFace', () => two(mesh.edgesOfFace(pick(mesh.faces()))), 'joinFaces'],
        ['splitVertex', () => two(mesh.edgesOfVertex(pick(mesh.vertices()))), 'contractEdge'],
        ['createVertex', () => [pick(mesh.faces())], 'deleteVertex'],
        ['joinFaces', () => [anyEdge()]],
        ['contractEdge', () => [anyEdge()]],
        ['deleteVertex', () => [pick(mesh.vertices())]],
      ];
      const state = () => [mesh.faces(), outlinesOf(mesh).map((outline) => canonical([outline]))];
      for (let step = 0; step < 30; step++) {
        const [name, choose, inverse] = pick(edits);
        const before = state();
        let result;
        try {
          result = quarterEdges[name](mesh, ...choose());
        } catch (error) {
          expect([error.kind, state()]).toEqual(['usage', before]);
          continue;
        }
        made.add(name);
        validate(mesh);
        expect([eulerOf(mesh), isManifold(solidOutlines(mesh))]).toEqual([2, true]);
        if (!inverse || random() < 0.5) continue;
        quarterEdges[inverse](mesh, result);
        validate(mesh);
        expect(state()).toEqual(before);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
    expect(made.size).toBe(6);
  });

  test('refine a k-gon into 2k triangles', () => {
    const mesh = create(meshOfFaces(CUBE), { level });
    quarterEdges.refineFaces(mesh, [0]);
    const sizes = () => ascending(outlinesOf(mesh).map((outline) => outline.length)).join('');
    expect(sizes()).toBe('3333333345555');
    expect(pointsOf(primalMesh(mesh))).toContainEqual([0.5, 0.5, 0]);
    quarterEdges.refineFaces(mesh);
    validate(mesh);
    expect(sizes()).toBe('3'.repeat(2 * (8 * 3 + 4 + 4 * 5)));
  });
});

describe('the dual of quarter edges', () => {
  const boxAt = (shift) => {
    const { positions, cells } = meshOfFaces(CUBE);
    return createMesh(
      positions.map((x) => 2 * x - 1 + shift),
      cells,
    );
  };

  test.each([0, 1])('of a cube moved by %d has its vertices on the unit axes', (shift) => {
    const dual = dualMesh(create(boxAt(shift)));
    expect(
      pointsOf(dual)
        .map((point) => `${point.map((x) => x - shift)}`)
        .sort(),
    ).toEqual(['-1,0,0', '1,0,0', '0,-1,0', '0,1,0', '0,0,-1', '0,0,1'].sort());
    const again = dualMesh(create(dual));
    expect(canonical(facesOfMesh(again))).toEqual(canonical(CUBE));
    expect([...again.positions]).toEqual([...boxAt(shift).positions].map((x) => expect.closeTo(x)));
  });

  test('refuses a pole at infinity, and takes centroids unless the mesh is convex', () => {
    expect(() => dualMesh(create(boxAt(1)), { placement: 'polar', center: [0, 0, 0] })).toThrow(
      'passes through the centre',
    );
    const dented = create(boxAt(0));
    quarterEdges.createVertex(dented, 1, [0, 0, 0.5]);
    for (const mesh of [dented, create(torus(6))]) {
      expect(dualMesh(mesh)).toEqual(dualMesh(mesh, { placement: 'centroid' }));
    }
  });

  test('has no face at a border, and none of no mesh', () => {
    expect(facesOfMesh(dualMesh(create(meshOfFaces(quadGrid(3)))))).toHaveLength(4);
    expect(dualMesh(create(createMesh()))).toEqual(createMesh());
  });
});

describe('the manifold check', () => {
  test('names the vertex that two tetrahedra share', () => {
    const faces = [...TETRAHEDRON, ...TETRAHEDRON.map((face) => face.map((v) => v + 3))];
    expect(checkManifold(meshOfFaces(faces))).toMatchObject({
      isManifold: false,
      isOriented: true,
      isClosed: true,
      pinchedVertices: [3],
    });
    expect(() => create(meshOfFaces(faces))).toThrow('vertex 3 is pinched');
  });

  test('tells a Moebius band from a flipped face, which it can mend', () => {
    const band = checkManifold(meshOfFaces(MOEBIUS));
    expect([band.isManifold, band.isOrientable, band.twistedEdges.length]).toEqual([
      true,
      false,
      1,
    ]);
    expect(() => create(meshOfFaces(MOEBIUS), { orient: true })).toThrow('not orientable');
    const flipped = meshOfFaces([CUBE[0].toReversed(), ...CUBE.slice(1)]);
    expect(checkManifold(flipped)).toMatchObject({
      isOriented: false,
      isOrientable: true,
      flips: [0],
    });
    expect(canonical(outlinesOf(create(flipped, { orient: true })))).toEqual(canonical(CUBE));
  });

  test('warns of concave faces and of vertices with two edges', () => {
    const points = [0, 0, 0, 2, 0, 0, 1.5, 0.5, 0, 2, 2, 0, 0, 2, 0];
    const darts = createMesh(points, [createBlock('quad', [0, 1, 3, 2, 0, 2, 3, 4])]);
    expect(checkManifold(darts)).toMatchObject({ nonConvexFaces: [0], lowDegreeVertices: [2] });
  });

  test('agrees with a search through all windings of random faces', () => {
    const property = fc.property(fc.nat(), fc.nat(6), (seed, count) => {
      const faces = randomFaces(seed, count, 7);
      const proper = faces.filter((face) => new Set(face).size === face.length);
      const verdict = checkManifold(meshOfFaces(faces));
      const uses = (list, [a, b]) =>
        list.flatMap(sidesOf).filter((side) => side.includes(a) && side.includes(b));
      const edgesWhere = (list, holds) => {
        const found = list.flatMap(sidesOf).filter((side) => holds(uses(list, side)));
        return [...new Set(found.map((side) => `${ascending(side)}`))].sort();
      };
      const clashesOf = (list) => edgesWhere(list, (u) => u.length === 2 && u[0][0] === u[1][0]);
      const spell = (edges) => edges.map(String).sort();
      const windings = Array.from({ length: 2 ** proper.length }, (_, bits) =>
        proper.map((face, k) => ((bits >> k) & 1 ? face.toReversed() : face)),
      );
      const mended = faces.map((face, k) => (verdict.flips.includes(k) ? face.toReversed() : face));
      expect(verdict.collapsedFaces).toHaveLength(faces.length - proper.length);
      expect(spell(verdict.borderEdges)).toEqual(edgesWhere(proper, (u) => u.length === 1));
      expect(spell(verdict.crowdedEdges)).toEqual(edgesWhere(proper, (u) => u.length > 2));
      expect(spell(verdict.clashingEdges)).toEqual(clashesOf(proper));
      expect(spell(verdict.twistedEdges)).toEqual(
        clashesOf(mended.filter((_, k) => proper.includes(faces[k]))),
      );
      expect(verdict.isOrientable).toBe(windings.some((list) => clashesOf(list).length === 0));
      expect(verdict.isManifold && verdict.isOriented).toBe(isManifold(faces));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
