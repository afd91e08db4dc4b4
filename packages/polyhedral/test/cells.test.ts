import { createAttribute, createBlock, createMesh, findAttribute, findBlock } from '@meshpipe/core';
import { FACE_CLASS, labelTetrahedra, polyhedralizeMesh } from '@meshpipe/polyhedral';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { contentOf, pointsOf, rowsOf } from '../../../test/support/meshes.js';
import {
  area,
  checkSimple,
  checkVolumes,
  edgesOf,
  facesOf,
  gridTetrahedra,
  groupsOf,
  inradius,
  keyOf,
  plainPolylla,
  polyhedraOf,
  randomCloud,
  randomTetrahedra,
  scrambled,
  sum,
  tetraMesh,
  tetrahedraOf,
  volumeOf,
  wheel,
} from './cells-support.js';

const BASE = [
  [0, 0, 0],
  [6, 0, 0],
  [0, 6, 0],
];
const twins = (height) =>
  tetraMesh(
    [...BASE, [2, 2, height], [2, 2, -height]],
    [
      [0, 1, 2, 3],
      [0, 2, 1, 4],
    ],
  );
const faceCounts = ({ mesh }) => polyhedraOf(mesh).map((faces) => faces.length);
const withBlock = (mesh, changes, ...more) => ({
  ...mesh,
  cells: [...more, { ...mesh.cells[0], ...changes }],
});
const valuesOf = (mesh, name) => [
  ...findAttribute(findBlock(mesh, 'polyhedron').cellAttributes, name).values,
];

function run(input, options = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  return { ...polyhedralizeMesh(input, { map: true, ...options, onWarning }), warnings };
}

describe.each([
  ['area', area],
  ['inradius', inradius],
])('by %s', (criterion, size) => {
  test('low twins join, tall ones do not, and neither do four round a centre', () => {
    expect(faceCounts(run(twins(1), { criterion }))).toEqual([6]);
    expect(faceCounts(run(twins(5), { criterion }))).toEqual([4, 4]);
    const points = [
      [0, 0, 0],
      [4, 0, 0],
      [0, 4, 0],
      [0, 0, 4],
      [1, 1, 1],
    ];
    const split = tetraMesh(
      points,
      facesOf([0, 1, 2, 3]).map((face) => [...face, 4]),
    );
    expect(run(split, { criterion }).report).toMatchObject({ regions: 4, polyhedra: 4 });
  });

  test('regions, barriers, tips and the single pass are those of the definitions', () => {
    const meshes = fc
      .nat()
      .map((seed) => scrambled(randomTetrahedra(40 + (seed % 60), seed), seed));
    fc.assert(
      fc.property(meshes, (input) => {
        const plain = plainPolylla(input, size);
        const [none, middle, full] = ['none', 'middle', 'full'].map((repair) =>
          run(input, { criterion, repair }),
        );
        expect(groupsOf(none.polyhedronOfTetrahedron)).toEqual(groupsOf(plain.regions));
        expect(groupsOf(middle.polyhedronOfTetrahedron)).toEqual(groupsOf(plain.pieces));
        expect(full.report).toMatchObject({
          regions: new Set(plain.regions).size,
          barrierFaces: plain.barriers.length,
          regionsWithBarriers: new Set(plain.barriers.map(({ sides }) => plain.regions[sides[0]]))
            .size,
          barrierTips: plain.tipCount,
          polyhedra: middle.report.polyhedra + full.report.pinches,
        });
        checkVolumes(input, none);
        checkSimple(input, full);
      }),
      { numRuns: 4, seed: 1 },
    );
  });
});

test('a wheel of ties is one region, which its one tip cuts in half', () => {
  const result = run(wheel());
  expect(result.report).toMatchObject({
    regions: 1,
    barrierFaces: 1,
    barrierTips: 1,
    polyhedronFaces: 26,
  });
  expect(faceCounts(result)).toEqual([14, 14]);
  expect([...labelTetrahedra(wheel()).tips]).toEqual([12, 13]);
  const { mesh, report, warnings } = run(wheel(), { repair: 'drop', markShapes: true });
  expect(report).toMatchObject({ polyhedronFaces: 24, lostEdges: 1, nonSimplePolyhedra: 0 });
  expect(valuesOf(mesh, 'convex')).toEqual([1]);
  expect(warnings).toEqual([expect.stringContaining('1 edges and 0 vertices')]);
});

test('the criteria can pick different faces, and a function can be one', () => {
  const one = tetraMesh(
    [
      [4, 2, 5],
      [2, 5, 5],
      [5, 1, 4],
      [3, 2, 4],
    ],
    [[0, 1, 2, 3]],
  );
  const pick = (criterion) => labelTetrahedra(one, { criterion }).largestFaces[0];
  expect([pick('area'), pick('inradius'), pick(inradius)]).toEqual([0, 2, 2]);
  expect(() => pick(() => NaN)).toThrow(/criterion gave NaN for a face at/);
});

test('a grid has the published counts, and its ties go by the coordinates alone', () => {
  expect(run(gridTetrahedra(8), { stats: true }).report).toMatchObject({
    vertices: 512,
    faces: 4410,
    tetrahedra: 2058,
    edges: 2863,
    turnedTetrahedra: 1029,
    voronoi: { cells: 512, faces: 2863, edges: 4410, vertices: 2058 },
  });
  const input = gridTetrahedra(5);
  const middle = run(input, { repair: 'middle' });
  expect(groupsOf(middle.polyhedronOfTetrahedron)).toEqual(
    groupsOf(plainPolylla(input, area).pieces),
  );
  for (const criterion of ['area', () => -Infinity]) {
    const result = run(input, { criterion });
    checkSimple(input, result);
    expect(contentOf(run(scrambled(input, 3), { criterion }).mesh)).toEqual(contentOf(result.mesh));
  }
});

test('uniform points give the published proportions', () => {
  const input = randomTetrahedra(5000, 1);
  const barrierShares = { area: 0.214, inradius: 0.164, 'squared-lengths': 0.099 };
  for (const [criterion, share] of Object.entries(barrierShares)) {
    const { report } = polyhedralizeMesh(input, { criterion });
    expect(Math.abs(report.reduction - 0.705)).toBeLessThan(0.025);
    expect(Math.abs(report.barrierFaces / report.tetrahedra - share)).toBeLessThan(0.015);
    expect(Math.abs(report.regionsWithBarriersPerPolyhedron - 0.23)).toBeLessThan(0.05);
    expect(report.singleTetrahedraPerPolyhedron).toBeLessThan(0.26);
  }
  expect(polyhedralizeMesh(input, { repair: 'drop' }).report.reduction).toBeCloseTo(0.87, 1);
});

describe('large regions', () => {
  // Paths run towards the far side, and gather there.
  const criterion = (a, b, c) => a[0] + b[0] + c[0] + 20 * area(a, b, c);
  const input = randomTetrahedra(300, 4);

  test('the single pass leaves pinches, and the full repair none', () => {
    const middle = run(input, { criterion, repair: 'middle' });
    const pinched = checkVolumes(input, middle).filter(
      ({ own }) => new Set(own.flat()).size < own.length + 3,
    );
    expect(pinched.length).toBeGreaterThan(0);
    expect(middle.report.nonSimplePolyhedra).toBe(pinched.length);
    expect(middle.warnings).toEqual([expect.stringContaining('touch themselves')]);
    checkSimple(input, run(input, { criterion }));
  });

  test('dropping barriers reports what it loses', () => {
    const result = run(input, { criterion, repair: 'drop' });
    const cells = checkVolumes(input, result).map(({ faces }) => faces);
    const kept = cells.flat();
    const lostEdges =
      new Set(tetrahedraOf(input).flatMap(edgesOf)).size - new Set(kept.flatMap(edgesOf)).size;
    expect(result.report).toMatchObject({
      lostEdges,
      lostVertices: 300 - new Set(kept.flat()).size,
    });
    // A surface is manifold if the far edges of the faces at each vertex form one loop.
    function isManifoldAt(faces, vertex) {
      const links = faces
        .filter((face) => face.includes(vertex))
        .map((face) => [1, 2].map((step) => face[(face.indexOf(vertex) + step) % 3]));
      const next = new Map(links);
      const seen = new Set();
      for (let at = links[0][0]; !seen.has(at); at = next.get(at)) seen.add(at);
      return seen.size === links.length;
    }
    const pinched = cells.filter((faces) =>
      [...new Set(faces.flat())].some((v) => !isManifoldAt(faces, v)),
    );
    expect(pinched.length).toBeGreaterThan(0);
    expect(result.report.nonSimplePolyhedra).toBe(pinched.length);
  });

  test('a vertex inside one region is lost with the barriers', () => {
    const points = [
      [0, 0, 0],
      [4, 0, 0],
      [0, 4, 0],
      [0, 0, 4],
      [1, 1, 1],
    ];
    const split = tetraMesh(
      points,
      facesOf([0, 1, 2, 3]).map((face) => [...face, 4]),
    );
    const { mesh, report } = run(split, { criterion: (...face) => -area(...face), repair: 'drop' });
    expect(report).toMatchObject({
      polyhedra: 1,
      polyhedronFaces: 4,
      lostEdges: 4,
      lostVertices: 1,
    });
    expect(pointsOf(mesh)).toEqual(points);
  });
});

test('labels and paths speak of the corners as they came', () => {
  const input = scrambled(randomTetrahedra(60, 2), 5);
  const cells = tetrahedraOf(input);
  const plain = plainPolylla(input, area);
  const labels = labelTetrahedra(input);
  const keyAt = (face) => keyOf(facesOf(cells[face >> 2])[face & 3]);
  const facesWith = (bit) =>
    new Set([...labels.classes.keys()].filter((face) => labels.classes[face] & bit).map(keyAt));
  expect(Array.from(labels.largestFaces, keyAt)).toEqual(
    plain.largest.map(({ vertices }) => keyOf(vertices)),
  );
  expect(groupsOf(labels.regions)).toEqual(groupsOf(plain.regions));
  expect(facesWith(FACE_CLASS.barrier)).toEqual(
    new Set(plain.barriers.map(({ vertices }) => keyOf(vertices))),
  );
  expect(facesWith(FACE_CLASS.frontier)).toEqual(
    new Set(polyhedraOf(run(input).mesh).flat().map(keyOf)),
  );
  expect(facesWith(FACE_CLASS.terminal).size).toBe(labels.seeds.length);
  cells.forEach((_, start) => {
    const path = new Set([start]);
    for (const t of path) plain.largest[t].sides.forEach((side) => path.add(side));
    expect(labels.pathFrom(start)).toEqual([...path]);
    expect([...path].slice(-2)).toContain(labels.seeds[labels.regions[start]]);
  });
  expect(() => labels.pathFrom(cells.length)).toThrow(/there is no tetrahedron/);

  const { mesh } = polyhedralizeMesh(input, { classes: true });
  const { indices, cellAttributes } = findBlock(mesh, 'triangle');
  const written = rowsOf(indices, 3).map(
    (face, i) => `${keyOf(face)} ${cellAttributes[0].values[i]}`,
  );
  expect(written.sort()).toEqual(
    [...new Set(Array.from(labels.classes, (bits, face) => `${keyAt(face)} ${bits}`))].sort(),
  );
  expect(findBlock(mesh, 'line').indices).toEqual(labels.tips);
});

test('cells are marked convex and star-shaped as they are', () => {
  const input = randomTetrahedra(150, 3);
  const points = pointsOf(input);
  const { mesh, report } = run(input, { markShapes: true });
  const [convex, starShaped] = [valuesOf(mesh, 'convex'), valuesOf(mesh, 'starShaped')];
  polyhedraOf(mesh).forEach((faces, cell) => {
    const sees = (point) =>
      faces.every((face) => volumeOf([...face.map((v) => points[v]), point]) < 1e-15);
    const corners = [...new Set(faces.flat())].map((vertex) => points[vertex]);
    expect(convex[cell]).toBe(+corners.every(sees));
    const centre = [0, 1, 2].map(
      (axis) => sum(corners.map((point) => point[axis])) / corners.length,
    );
    if (sees(centre)) expect(starShaped[cell]).toBe(1);
  });
  expect(starShaped).toContain(0);
  expect(report).toMatchObject({
    convexPolyhedra: sum(convex),
    starShapedPolyhedra: sum(starShaped),
  });
});

test('materials, seams and marked faces are kept apart, and fields are averaged by volume', () => {
  const input = tetraMesh(
    [...BASE, [2, 2, 1], [2, 2, -0.5]],
    [
      [0, 1, 2, 3],
      [0, 1, 2, 4],
    ],
  );
  const cellAttributes = [
    createAttribute('label', 1, Int32Array.of(1, 2)),
    createAttribute('heat', 1, Float64Array.of(3, 6)),
  ];
  const labelled = withBlock(input, { cellAttributes });
  expect(valuesOf(run(labelled).mesh, 'label')).toEqual([1, 2]);
  expect(valuesOf(run(labelled, { ignore: ['label'] }).mesh, 'heat')).toEqual([4]);

  const tagged = (...tags) =>
    withBlock(input, {
      cornerAttributes: [createAttribute('tag', 1, Int32Array.from(tags), 'inherit')],
    });
  expect(faceCounts(run(tagged(0, 1, 2, 3, 0, 1, 9, 4)))).toEqual([4, 4]);
  const joined = findBlock(run(tagged(0, 1, 2, 3, 0, 1, 2, 4)).mesh, 'polyhedron');
  expect([...joined.cornerAttributes[0].values]).toEqual([...joined.indices]);
  expect(joined.offsets).toHaveLength(2);

  const mark = createBlock('triangle', [2, 0, 1]);
  const marked = run(withBlock(input, {}, mark));
  expect(faceCounts(marked)).toEqual([4, 4]);
  expect(findBlock(marked.mesh, 'triangle').indices).toEqual(mark.indices);
});

test('a marked face inside a region is never dropped, and ends up between two cells', () => {
  const { classes } = labelTetrahedra(wheel());
  const face = classes.findIndex((bits) => bits & FACE_CLASS.barrier);
  const barrier = facesOf(tetrahedraOf(wheel())[face >> 2])[face & 3];
  const input = withBlock(wheel(), {}, createBlock('triangle', barrier));
  expect(faceCounts(run(input, { repair: 'drop' }))).toEqual([26]);
  expect(faceCounts(run(input))).toEqual([14, 14]);
});

test('a flat tetrahedron takes the handedness of its cell', () => {
  const points = [
    [0, 0, 0],
    [4, 0, 0],
    [4, 4, 0],
    [0, 4, 0],
    [2, 2, 1],
    [2, 2, -1],
  ];
  for (const flat of [
    [0, 1, 2, 3],
    [1, 0, 2, 3],
  ]) {
    const input = tetraMesh(points, [flat, [0, 1, 2, 4], [0, 2, 3, 4], [1, 0, 3, 5], [1, 3, 2, 5]]);
    const result = run(input);
    checkSimple(input, result);
    expect(result.report).toMatchObject({ flatTetrahedra: 1, foldedFaces: 0 });
  }
});

test('folds part cells, and a tetrahedron that repeats a vertex is left out', () => {
  const input = tetraMesh(
    [...BASE, [2, 2, 1], [2, 2, 0.5]],
    [
      [0, 1, 2, 3],
      [0, 1, 1, 3],
      [0, 2, 1, 4],
    ],
  );
  const { report, polyhedronOfTetrahedron, warnings } = run(input);
  expect(report).toMatchObject({ foldedFaces: 1, turnedTetrahedra: 1, droppedTetrahedra: 1 });
  expect([...polyhedronOfTetrahedron]).toEqual([0, -1, 1]);
  expect(warnings).toHaveLength(3);
});

test('second-order tetrahedra are joined by their corners, and other solids stay', () => {
  const { positions } = twins(1);
  const nodes = Array(6).fill(5);
  const pyramid = createBlock('pyramid', [0, 1, 2, 3, 5]);
  const input = createMesh(
    [...positions, 9, 9, 9],
    [createBlock('tetra', [0, 1, 2, 3]), pyramid, createBlock('tetra10', [0, 2, 1, 4, ...nodes])],
  );
  const result = run(input);
  expect(faceCounts(result)).toEqual([6]);
  expect([...result.polyhedronOfTetrahedron]).toEqual([0, 0]);
  expect(findBlock(result.mesh, 'pyramid').indices).toEqual(pyramid.indices);
  expect(result.warnings).toHaveLength(2);
});

test('points are tetrahedralized first, and an empty mesh passes', () => {
  expect(polyhedralizeMesh(randomCloud(50, 1)).mesh).toEqual(run(randomTetrahedra(50, 1)).mesh);
  expect(run(createMesh(), { stats: true }).report).toMatchObject({ polyhedra: 0, reduction: 0 });
});

test('what cannot be done is refused with the cause', () => {
  const crowded = tetraMesh(
    [...BASE, [2, 2, 1], [2, 2, -1], [2, 2, 2]],
    [3, 4, 5].map((apex) => [0, 1, 2, apex]),
  );
  expect(() => run(crowded)).toThrow('(0, 0, 0), (0, 6, 0), (6, 0, 0) is shared by three');
  expect(() => run(createMesh(BASE.flat(), [createBlock('triangle', [0, 1, 2])]))).toThrow(
    /no tetrahedra/,
  );
  expect(() => run(randomCloud(9, 1))).toThrow(/only points/);
  expect(() => run(twins(1), { repair: 'all' })).toThrow(/--repair must be one of/);
  expect(() => run(twins(1), { criterion: 'size' })).toThrow(/--criterion must be one of/);
  expect(() => run(twins(1), { classes: true })).toThrow(/leave out --map/);
});
