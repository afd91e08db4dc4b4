import { NO_LATH, createLaths } from '@meshpipe/halfedge';
import { describe, expect, test } from 'vitest';
import {
  CUBE,
  ICOSAHEDRON,
  canonical,
  isManifold,
  meshOfFaces,
  quadGrid,
  sidesOf,
  startingAt,
  triangleGrid,
} from '../../../test/support/polygons.js';

const DUAL_FORMS = {
  'split-edge': 'half-edge',
  'half-edge': 'split-edge',
  corner: 'corner',
  'corner*': 'mirrored corner*',
  'mirrored split-edge': 'mirrored half-edge',
  'mirrored half-edge': 'mirrored split-edge',
  'mirrored corner': 'mirrored corner',
  'mirrored corner*': 'corner*',
};

// prettier-ignore
const SURFACES = {
  cube: CUBE,
  triangle: [[0, 1, 2]],
  ring: quadGrid(3).toSpliced(4, 1),
  mixed: [[0, 1, 2, 3, 4], [1, 0, 5], [2, 1, 5, 6], [4, 3, 2, 6, 7]],
};

const everyLath = (laths) => [...Array(laths.length).keys()];
const edgeName = (ends) => ends.toSorted().join('-');

function facesOf(laths) {
  const faces = [];
  for (let first; (first = laths.lathOfFace(faces.length)) !== NO_LATH;) {
    faces.push(laths.verticesOfFace(first).map((lath) => laths.vertex(lath)));
  }
  return faces;
}

/** Every query of every lath, against a search through the list of faces. */
function expectQueries(laths, faces) {
  const edges = [...new Map(faces.flatMap(sidesOf).map((e) => [edgeName(e), e])).values()];
  const endsOf = (lath) => laths.verticesOfEdge(lath).map((end) => laths.vertex(end));
  const facesWhere = (holds) => [...faces.keys()].filter((face) => holds(faces[face], face));
  const edgesOf = (face) => sidesOf(face).map(edgeName);
  for (const lath of everyLath(laths)) {
    const [vertex, ends, own] = [laths.vertex(lath), endsOf(lath), faces[laths.face(lath)] ?? []];
    const spokes = edges.filter((edge) => edge.includes(vertex));
    const wanted = {
      verticesOfVertex: spokes.map(([a, b]) => a + b - vertex),
      edgesOfVertex: spokes.map(edgeName),
      facesOfVertex: facesWhere((face) => face.includes(vertex)),
      edgesOfEdge: edges
        .filter((e) => e.filter((v) => ends.includes(v)).length === 1)
        .map(edgeName),
      facesOfEdge: facesWhere((face) => edgesOf(face).includes(edgeName(ends))),
      verticesOfFace: own,
      edgesOfFace: edgesOf(own),
      facesTouchingFace: facesWhere((face) => face !== own && face.some((v) => own.includes(v))),
      facesBesideFace: facesWhere(
        (f) => f !== own && edgesOf(f).some((e) => edgesOf(own).includes(e)),
      ),
    };
    const namers = {
      v: (l) => laths.vertex(l),
      e: (l) => edgeName(endsOf(l)),
      f: (l) => laths.face(l),
    };
    for (const [query, answer] of Object.entries(wanted)) {
      expect(laths[query](lath).map(namers[query[0]]).sort(), query).toEqual(answer.toSorted());
    }
    if (own.length > 0) expect(ends).toEqual(startingAt(own, vertex).slice(0, 2));
  }
}

describe.each(Object.keys(DUAL_FORMS))('%s laths', (form) => {
  const lathsOf = (faces) => createLaths(meshOfFaces(faces), { form }).laths;

  test.each(Object.entries(SURFACES))('give the faces and neighbours of a %s', (_, faces) => {
    const laths = lathsOf(faces);
    const sides = faces.flatMap(sidesOf);
    const edgeCount = new Set(sides.map(edgeName)).size;
    expect(laths.length).toBe(form.endsWith('half-edge') ? 2 * edgeCount : sides.length);
    expect(facesOf(laths)).toEqual(faces);
    expectQueries(laths, faces);
    const inverses = { ec: 'ec', cf: 'ccf', ccf: 'cf', cv: 'ccv', ccv: 'cv' };
    for (const [there, back] of Object.entries(inverses)) {
      const moving = everyLath(laths).filter((lath) => laths[there](lath) !== NO_LATH);
      expect(moving.map((lath) => laths[back](laths[there](lath)))).toEqual(moving);
      if (faces === CUBE) expect(moving).toHaveLength(24);
      expect(laths[there](NO_LATH)).toBe(NO_LATH);
    }
  });

  test('give the stencils of regular meshes', () => {
    const stencil = (faces, face) => {
      const laths = lathsOf(faces);
      return laths.facesTouchingFace(laths.lathOfFace(face)).length;
    };
    const sizes = [
      stencil(CUBE, 0),
      stencil(ICOSAHEDRON, 0),
      stencil(triangleGrid(3), 8),
      stencil(quadGrid(3), 4),
    ];
    expect(sizes).toEqual([4, 9, 12, 8]);
  });

  test('turn a cube into an octahedron wound the same way, and back', () => {
    const laths = lathsOf(CUBE);
    const dual = laths.dual();
    const faces = facesOf(dual);
    expect(dual.form).toBe(DUAL_FORMS[form]);
    expect(isManifold(faces)).toBe(true);
    expect(faces.map((face) => face.length)).toEqual(Array(8).fill(3));
    // Seen from outside its corner 7, the cube's faces at +z, +x and +y run counter-clockwise.
    expect(canonical([faces[7]])).toEqual(['1 5 3']);
    expectQueries(dual, faces);
    expect(facesOf(dual.dual())).toEqual(CUBE);
    const arraysOf = ({ links }) => Object.values(links).filter(Boolean);
    expect(arraysOf(dual).filter((array) => arraysOf(laths).includes(array))).toHaveLength(2);
  });

  test('have no dual at a border', () => {
    expect(() => lathsOf(SURFACES.ring).dual()).toThrow('border');
    expect(lathsOf([]).dual().length).toBe(0);
  });
});

test('a pinched vertex is reported or split', () => {
  const bowTie = meshOfFaces([
    [0, 1, 2],
    [0, 3, 4],
  ]);
  expect(() => createLaths(bowTie)).toThrow('vertex 0 is pinched');
  const { laths, sources } = createLaths(bowTie, { nonManifold: 'split' });
  expect([...sources]).toEqual([0, 1, 2, 3, 4, 0]);
  expect(laths.lathOfVertex(5)).toBe(3);
});
