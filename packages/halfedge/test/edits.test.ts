import { createAttribute } from '@meshpipe/core';
import * as he from '@meshpipe/halfedge';
import { describe, expect, test } from 'vitest';
import { contentOf, seededRandom } from '../../../test/support/meshes.js';
import {
  CUBE,
  ICOSAHEDRON,
  TETRAHEDRON,
  canonical,
  isManifold,
  meshOfFaces,
  quadGrid,
  sidesOf,
  startingAt,
  triangleGrid,
} from '../../../test/support/polygons.js';

const facesOf = (mesh) => [...mesh.faces()].map((face) => [...he.verticesOfFace(mesh, face)]);
const endsOf = (mesh, h) => [mesh.origin(h), he.target(mesh, h)];
const hasSide = (face, [a, b]) => sidesOf(face).some(([p, q]) => p === a && q === b);
const hasEdge = (face, [a, b]) => hasSide(face, [a, b]) || hasSide(face, [b, a]);
const without = (faces, ...gone) => faces.filter((face) => !gone.includes(face));
const cut = (face, a, b) => {
  const turned = startingAt(face, a);
  return [turned.slice(0, turned.indexOf(b) + 1), [...turned.slice(turned.indexOf(b)), a]];
};

/** The faces along an edge as one, from the edge's end round to just before it. */
function merged(faces, [a, b]) {
  const left = faces.find((face) => hasSide(face, [a, b]));
  const right = faces.find((face) => hasSide(face, [b, a]));
  if (!left || !right) return undefined;
  const face = [...startingAt(left, b), ...startingAt(right, a).slice(1, -1)];
  return isManifold([face]) ? { face, rest: without(faces, left, right) } : undefined;
}

// Each gives the arguments of an edit, and the faces after it as list surgery makes them. The edit
// must be allowed just when those are a manifold. `undo` takes the edit's result.
const EDITS = {
  splitEdge({ mesh, faces, h }) {
    const [ends, added] = [endsOf(mesh, h), mesh.vertexSlots];
    const grow = (face) =>
      sidesOf(face).flatMap((s) => (s.every((v) => ends.includes(v)) ? [s[0], added] : s[0]));
    return { args: [h], after: faces.map(grow), undo: (v) => he.joinEdges(mesh, v) };
  },
  joinEdges({ mesh, faces, h }) {
    const vertex = mesh.origin(h);
    const ends = [...he.verticesOfVertex(mesh, vertex)];
    const isFree = ends.length === 2 && !faces.some((face) => hasEdge(face, ends));
    return { args: [vertex], after: isFree && faces.map((face) => without(face, vertex)) };
  },
  splitFace({ mesh, faces, h, pick }) {
    const other = pick([...he.halfedgesOfLoop(mesh, h)]);
    const face = faces.find((one) => hasSide(one, endsOf(mesh, h)));
    const ends = [mesh.origin(h), mesh.origin(other)];
    const after = face && [...without(faces, face), ...cut(face, ...ends)];
    return { args: [h, other], after, undo: (edge) => he.joinFaces(mesh, edge) };
  },
  joinFaces({ mesh, faces, h }) {
    const joined = merged(faces, endsOf(mesh, h));
    return { args: [h], after: joined && [...joined.rest, joined.face] };
  },
  flipEdge({ mesh, faces, h, pick }) {
    const [direction, back, step] = pick([
      ['counterClockwise', 'clockwise', 1],
      ['clockwise', 'counterClockwise', -1],
    ]);
    const { face, rest } = merged(faces, endsOf(mesh, h)) ?? {};
    const ends = face && endsOf(mesh, h).map((end) => startingAt(face, end).at(step));
    const after = face && [...rest, ...cut(face, ...ends)];
    return { args: [h, direction], after, undo: () => he.flipEdge(mesh, h, back) };
  },
  splitVertex({ mesh, faces, h, pick }) {
    const [vertex, copy] = [mesh.origin(h), mesh.vertexSlots];
    const other = pick([...he.halfedgesOfVertex(mesh, vertex)]);
    const moved = new Set();
    for (let at = other; at !== h; at = he.clockwise(mesh, at)) moved.add(he.target(mesh, at));
    const endTowards = (neighbour) => (moved.has(neighbour) ? copy : vertex);
    const grow = (face) => {
      if (!face.includes(vertex)) return face;
      const rest = startingAt(face, vertex).slice(1);
      return [...new Set([endTowards(rest.at(-1)), endTowards(rest[0])]), ...rest];
    };
    const after = other !== h && faces.map(grow);
    return { args: [h, other], after, undo: (edge) => he.collapseEdge(mesh, edge) };
  },
  collapseEdge({ mesh, faces, h }) {
    const [gone, kept] = endsOf(mesh, h);
    const after = faces
      .map((face) => (hasEdge(face, [gone, kept]) ? without(face, gone) : face))
      .map((face) => face.map((vertex) => (vertex === gone ? kept : vertex)))
      .filter((face) => face.length > 2);
    const countEdges = (all) => new Set(all.flatMap(sidesOf).map((s) => String(s.toSorted()))).size;
    const keepsOtherEdges =
      countEdges(faces) - countEdges(after) === 1 + faces.length - after.length;
    const keepsOtherVertices = new Set(after.flat()).size === new Set(faces.flat()).size - 1;
    return { args: [h], after: keepsOtherEdges && keepsOtherVertices && after };
  },
  pokeFace({ mesh, faces, pick }) {
    const place = pick([...faces.keys()]);
    const triangles = sidesOf(faces[place]).map((side) => [...side, mesh.vertexSlots]);
    const after = [...without(faces, faces[place]), ...triangles];
    return { args: [[...mesh.faces()][place]], after, undo: (v) => he.dissolveVertex(mesh, v) };
  },
  dissolveVertex({ mesh, faces, h }) {
    const vertex = mesh.origin(h);
    const fan = faces.filter((face) => face.includes(vertex));
    const arcs = fan.map((face) => startingAt(face, vertex).slice(1));
    const chain = [arcs[0]];
    for (let i = 0; i < arcs.length; i++)
      chain.push(arcs.find((arc) => arc[0] === chain[i]?.at(-1)));
    const rim = chain.at(-1) && chain.slice(1).flatMap((arc) => arc.slice(1));
    return { args: [vertex], after: rim && [...without(faces, ...fan), rim] };
  },
  removeFace({ mesh, faces, pick }) {
    const place = pick([...faces.keys()]);
    const undo = () => he.addFace(mesh, faces[place]);
    return { args: [[...mesh.faces()][place]], after: without(faces, faces[place]), undo };
  },
  addFace({ mesh, faces, h, pick }) {
    const border = pick([...he.borderLoops(mesh), h]);
    const tip = pick([he.target(mesh, mesh.next(border)), pick([...mesh.vertices()])]);
    const face = [...endsOf(mesh, border), tip];
    return { args: [face], after: [...faces, face], undo: (added) => he.removeFace(mesh, added) };
  },
};

const euler = (mesh) => mesh.vertexCount - mesh.edgeCount + mesh.faceCount;
const STEPS = Number(process.env.FUZZ ?? 400);

test.each([
  ['a triangle', [[0, 1, 2]]],
  [
    'two triangles back to back',
    [
      [0, 1, 2],
      [2, 1, 0],
    ],
  ],
  ['a tetrahedron', TETRAHEDRON],
  ['a cube', CUBE],
  ['an icosahedron', ICOSAHEDRON],
  ['a grid of triangles', triangleGrid(3)],
  ['a ring of quads', quadGrid(3).toSpliced(4, 1)],
])('random edits of %s agree with surgery on lists, and their inverses undo them', (_, start) => {
  const random = seededRandom(start.length);
  const pick = (items) => items[Math.floor(random() * items.length)];
  let mesh;
  for (let step = 0; step < STEPS; step++) {
    if (step % 40 === 0 || mesh.faceCount === 0) mesh = he.fromMesh(meshOfFaces(start));
    if (step % 13 === 0) he.compact(mesh);
    const name = pick(Object.keys(EDITS));
    const [faces, before] = [facesOf(mesh), euler(mesh)];
    const h = pick([...mesh.edges()].flatMap((edge) => [edge, mesh.twin(edge)]));
    const { args, after, undo } = EDITS[name]({ mesh, faces, h, pick });
    const isAllowed = Boolean(after) && isManifold(after);
    const can = he[`can${name[0].toUpperCase()}${name.slice(1)}`] ?? (() => true);
    expect(can(mesh, ...args), `${name} ${endsOf(mesh, h)} of ${faces.join(' ')}`).toBe(isAllowed);
    if (!isAllowed) expect(() => he[name](mesh, ...args)).toThrow(/^cannot /);
    const result = isAllowed && he[name](mesh, ...args);
    he.validatePolygonMesh(mesh);
    expect(canonical(facesOf(mesh)), name).toEqual(canonical(isAllowed ? after : faces));
    if (name !== 'addFace' && name !== 'removeFace') expect(euler(mesh)).toBe(before);
    if (!isAllowed || !undo || random() < 0.6) continue;
    undo(result);
    he.validatePolygonMesh(mesh);
    expect(canonical(facesOf(mesh)), `undoing ${name}`).toEqual(canonical(faces));
  }
});

describe('attributes', () => {
  /** Four quads whose corners have their x, plus 10 in the faces above a seam. */
  function dressed() {
    const faces = quadGrid(2);
    const xs = [0, 1, 2, 0, 1, 2, 0, 1, 2];
    const plain = meshOfFaces(faces);
    const us = faces.flatMap((face, i) => face.map((vertex) => xs[vertex] + (i < 2 ? 0 : 10)));
    return he.fromMesh({
      positions: Float32Array.from(xs.flatMap((x, v) => [x, Math.floor(v / 3), 0])),
      vertexAttributes: [
        createAttribute(
          'heat',
          1,
          Float64Array.from(xs, (x) => 8 * x),
        ),
        createAttribute('id', 1, Int32Array.from(xs.keys())),
        createAttribute(
          'normal',
          2,
          Float64Array.from(xs.flatMap((x) => (x === 0 ? [1, 0] : [0, 1]))),
        ),
      ],
      cells: [
        {
          ...plain.cells[0],
          cellAttributes: [createAttribute('side', 1, Uint8Array.of(0, 0, 10, 10))],
          cornerAttributes: [createAttribute('u', 1, Float64Array.from(us))],
        },
      ],
    });
  }

  function expectFieldsKept(mesh) {
    he.validatePolygonMesh(mesh);
    const { values: us } = mesh.cornerAttributes.get('u');
    for (const face of mesh.faces()) {
      for (const h of he.halfedgesOfFace(mesh, face)) {
        const x = mesh.positions[3 * mesh.origin(h)];
        expect(us[h]).toBeCloseTo(x + mesh.faceAttributes.get('side').values[face], 5);
        expect(mesh.vertexAttributes.get('heat').values[mesh.origin(h)]).toBeCloseTo(8 * x, 5);
      }
    }
  }

  test('a linear field and a seam survive every edit, and compaction', () => {
    const mesh = dressed();
    const edge = (a, b) => mesh.findHalfedge(a, b);
    for (const edit of [
      () => he.splitEdge(mesh, edge(3, 4), 0.25),
      () => he.pokeFace(mesh, 1),
      () => he.splitFace(mesh, edge(4, 5), edge(8, 7)),
      () => he.flipEdge(mesh, edge(4, 8)),
      () => he.collapseEdge(mesh, edge(4, 5)),
      () => he.splitVertex(mesh, edge(5, 9), edge(5, 7)),
      () => he.compact(mesh),
    ]) {
      edit();
      expectFieldsKept(mesh);
    }
  });

  test('a split inherits labels from the nearer end, and keeps normals of unit length', () => {
    const mesh = dressed();
    const crease = mesh.edgeAttributes.add('crease', { type: 'uint8' });
    const h = mesh.findHalfedge(3, 4);
    crease.values[mesh.edge(h)] = 7;
    const vertex = he.splitEdge(mesh, h, 0.75);
    expect(mesh.vertexAttributes.get('id').values[vertex]).toBe(4);
    const normal = mesh.vertexAttributes.get('normal').values.subarray(2 * vertex, 2 * vertex + 2);
    expect([...normal]).toEqual([1, 3].map((part) => expect.closeTo(part / Math.sqrt(10), 12)));
    const creases = [...he.halfedgesOfVertex(mesh, vertex)].map(
      (at) => crease.values[mesh.edge(at)],
    );
    expect(creases).toEqual([7, 7]);
  });

  test('an edit and its inverse restore the values', () => {
    const mesh = dressed();
    const before = contentOf(he.toMesh(mesh));
    he.joinEdges(mesh, he.splitEdge(mesh, mesh.findHalfedge(4, 5)));
    he.dissolveVertex(mesh, he.pokeFace(mesh, 2));
    he.collapseEdge(mesh, he.splitVertex(mesh, mesh.findHalfedge(4, 5), mesh.findHalfedge(4, 3)));
    expect(contentOf(he.toMesh(mesh))).toEqual(before);
  });
});

test('a mesh can be built from nothing, closed, and taken apart', () => {
  const mesh = new he.PolygonMesh();
  for (const x of [0, 1, 2, 3]) he.addVertex(mesh, [x, x * x, 0]);
  for (const face of TETRAHEDRON.slice(1)) he.addFace(mesh, face);
  he.fillHole(mesh, ...he.borderLoops(mesh));
  expect(canonical(facesOf(mesh))).toEqual(canonical(TETRAHEDRON));
  expect(() => he.removeVertex(mesh, 0)).toThrow('it has edges');
  for (const face of mesh.faces()) he.removeFace(mesh, face);
  he.removeVertex(mesh, 1);
  expect([...he.compact(mesh).vertices]).toEqual([0, -1, 1, 2]);
  he.validatePolygonMesh(mesh);
  expect([...mesh.positions]).toEqual([0, 0, 0, 2, 4, 0, 3, 9, 0]);
});

test.each([-1, 24, 0.5, NaN, undefined])('the handle %s is refused', (handle) => {
  const mesh = he.fromMesh(meshOfFaces(CUBE));
  for (const name of [...without(Object.keys(EDITS), 'addFace'), 'removeVertex']) {
    expect(() => he[name](mesh, handle, 0), name).toThrow(/has no such/);
  }
});
