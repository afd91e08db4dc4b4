import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { dualMesh } from '@meshpipe/polygonal';
import { dual } from '@meshpipe/polygonal/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { describe, expect, test } from 'vitest';
import {
  contentOf,
  grid,
  pointsOf,
  randomMesh,
  scattered,
  torus,
  trianglesOf,
} from '../../../test/support/meshes.js';
import {
  CUBE,
  canonical,
  facesOfMesh,
  isManifold,
  meshOfFaces,
  sidesOf,
} from '../../../test/support/polygons.js';
import { chunksOf, throughStages, tiny } from '../../../test/support/streams.js';

const ids = (name, count) => createAttribute(name, 1, Int32Array.from(Array(count).keys()));

function labelled(mesh) {
  const [block] = mesh.cells;
  const cellAttributes = [ids('face', facesOfMesh(mesh).length)];
  const cells = [
    { ...block, cellAttributes, cornerAttributes: [ids('corner', block.indices.length)] },
  ];
  return { ...mesh, vertexAttributes: [ids('vertex', mesh.positions.length / 3)], cells };
}

function areasOf(mesh) {
  const points = pointsOf(mesh);
  const cross = ([a, b]) => points[a][0] * points[b][1] - points[a][1] * points[b][0];
  return facesOfMesh(mesh).map((face) => sidesOf(face).reduce((sum, s) => sum + cross(s) / 2, 0));
}

test('a cube gives an octahedron, with vertex and cell attributes swapped', () => {
  const { mesh } = dualMesh(labelled(meshOfFaces(CUBE)));
  const [{ type, cellAttributes, cornerAttributes }] = mesh.cells;
  const faceOf = mesh.vertexAttributes[0].values;
  expect([type, pointsOf(mesh)[faceOf.indexOf(1)]]).toEqual(['triangle', [0.5, 0.5, 1]]);
  facesOfMesh(mesh).forEach((cell, i) => {
    const vertex = cellAttributes[0].values[i];
    const around = [...CUBE.keys()].filter((face) => CUBE[face].includes(vertex));
    expect(cell.map((corner) => faceOf[corner]).sort()).toEqual(around);
    const corners = cell.map((at) => 4 * faceOf[at] + CUBE[faceOf[at]].indexOf(vertex));
    expect([...cornerAttributes[0].values.subarray(3 * i, 3 * i + 3)]).toEqual(corners);
  });
});

test('taken twice, it restores a closed mesh and its winding', () => {
  const input = labelled(torus(5));
  const once = dualMesh(input);
  expect(once.report).toMatchObject({
    polygons: 25,
    hexagons: 25,
    edgesPerPolygon: 6,
    borderVertices: 0,
  });
  const twice = dualMesh(once.mesh).mesh;
  const original = (face) => face.map((vertex) => twice.vertexAttributes[0].values[vertex]);
  expect(canonical(facesOfMesh(twice).map(original))).toEqual(canonical(trianglesOf(input)));
});

test('closed border cells tile the domain, and dropped ones leave the inner cells', () => {
  const closed = dualMesh(grid(4));
  expect(isManifold(facesOfMesh(closed.mesh))).toBe(true);
  expect(Math.min(...areasOf(closed.mesh))).toBeGreaterThan(0);
  expect(areasOf(closed.mesh).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
  expect(closed.report).toMatchObject({ polygons: 25, borderVertices: 16, droppedVertices: 0 });
  const inner = dualMesh(grid(4), { border: 'drop' });
  expect(areasOf(inner.mesh)).toEqual(Array(9).fill(expect.closeTo(1 / 16, 12)));
  expect([inner.report.droppedVertices, pointsOf(inner.mesh).length]).toEqual([16, 30]);
});

// prettier-ignore
test.each([
  ['nothing', [], { polygons: 0, edgesPerPolygon: 0, minEdges: 0 }],
  ['a bow tie', [[0, 1, 2], [0, 3, 4]], { polygons: 6, pinchedVertices: 1 }],
  ['a fin', [[0, 1, 2], [1, 0, 3], [0, 1, 4]], { polygons: 9, pinchedVertices: 2 }],
  ['a vertex between two faces', [[0, 1, 2, 3], [2, 1, 0, 4]], { polygons: 4, droppedVertices: 1 }],
  ['a degenerate face on an edge', [[0, 1, 2], [1, 0, 3], [0, 0, 1]], { polygons: 4, droppedCells: 1 }],
])('the dual of %s', (_, faces, figures) => {
  expect(dualMesh(meshOfFaces(faces)).report).toMatchObject(figures);
});

/** A line on every side of every third triangle, with its number. */
function withLines(mesh) {
  const ends = trianglesOf(mesh).flatMap((face, i) => (i % 3 ? [] : sidesOf(face).flat()));
  const lines = { ...createBlock('line', ends), cellAttributes: [ids('label', ends.length / 2)] };
  return { ...mesh, cells: [lines, ...mesh.cells] };
}

test('a line along the border stays, in two halves that keep its direction and marker', () => {
  const lines = { ...createBlock('line', [0, 2, 1, 0]), cellAttributes: [ids('label', 2)] };
  const faces = createBlock('triangle', [0, 1, 2, 0, 2, 3]);
  const { mesh, report } = dualMesh(
    createMesh([0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0], [lines, faces]),
  );
  const [{ indices, cellAttributes }] = mesh.cells;
  expect(Array.from(indices, (vertex) => pointsOf(mesh)[vertex][0])).toEqual([1, 0, 2, 1]);
  expect([...cellAttributes[0].values, report.droppedCells]).toEqual([1, 1, 1]);
});

test('solids and wrong options are refused', async () => {
  const solid = createMesh(meshOfFaces(CUBE).positions, [createBlock('tetra', [0, 1, 2, 4])]);
  await expect(throughStages(solid, dual(tiny))).rejects.toThrow('a surface is needed');
  expect(() => dual({ border: 'keep' })).toThrow('--border must be close or drop');
});

describe.each(['close', 'drop'])('in the smallest chunks, with border %s', (border) => {
  const holed = createMesh(grid(28).positions, [
    createBlock(
      'triangle',
      trianglesOf(grid(28))
        .filter((_, i) => (i * i) % 23 > 2)
        .flat(),
    ),
  ]);
  const withQuads = labelled(grid(24));
  const quad = createBlock('quad', [1, 0, 625, 626]);
  test.each([
    ['a scattered torus', labelled(scattered(torus(24)))],
    ['a sheet with holes and pinches', labelled(holed)],
    ['a sheet with lines', withLines(holed)],
    ['a soup', randomMesh(3, 700, 250, ['line', 'triangle', 'polygon', 'quad'])],
    ['nothing', createMesh()],
    [
      'faces that differ in their attributes',
      {
        ...createMesh([...withQuads.positions, 0, -1, 0, 1, -1, 0]),
        cells: [withQuads.cells[0], { ...quad, cellAttributes: [ids('rare', 1)] }],
      },
    ],
  ])('%s gives the cells and figures of the kernel', async (_, input) => {
    let report;
    const stage = dual({ ...tiny, border, onReport: (figures) => (report = figures) });
    const streamed = await throughStages(input, stage);
    const whole = dualMesh(input, { border });
    expect(contentOf(streamed)).toEqual(contentOf(whole.mesh));
    expect(report).toEqual(whole.report);
  });
});

test('a stream with numbers on its vertices alone has no seams', async () => {
  const input = { ...torus(20), vertexNumbers: Float64Array.from(Array(400).keys()) };
  const mesh = await gatherMesh(await chunksOf(streamMesh(input, tiny), dual(tiny)));
  expect(contentOf(mesh)).toEqual(contentOf(dualMesh(torus(20)).mesh));
});

test('a stream without source numbers has no seams', async () => {
  const chunks = await chunksOf(streamMesh(torus(20), tiny), dual(tiny), dual(tiny));
  const mesh = await gatherMesh(chunks);
  expect([pointsOf(mesh).length, trianglesOf(mesh).length]).toEqual([400, 800]);
});
