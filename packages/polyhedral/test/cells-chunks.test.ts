import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { polyhedralizeMesh } from '@meshpipe/polyhedral';
import { polyhedralize } from '@meshpipe/polyhedral/stream';
import { createEngine } from '@meshpipe/stream';
import { expect, test } from 'vitest';
import { contentOf, pointsOf } from '../../../test/support/meshes.js';
import {
  chunksOf,
  collect,
  starvedEngine,
  throughStages,
  tiny,
} from '../../../test/support/streams.js';
import {
  area,
  facesOf,
  gridTetrahedra,
  polyhedraOf,
  randomCloud,
  randomTetrahedra,
  scrambled,
  tetraMesh,
  tetrahedraOf,
} from './cells-support.js';

/** With two materials, a field, marked faces here and there, and a vertex in no cell. */
function dressed(mesh) {
  const points = pointsOf(mesh);
  const cells = tetrahedraOf(mesh);
  const cellAttributes = [
    createAttribute(
      'label',
      1,
      Int32Array.from(cells, ([first]) => +(points[first][0] > 0.7)),
    ),
    createAttribute('heat', 1, Float64Array.from(cells.keys(), Math.sqrt)),
  ];
  const marks = cells.filter((_, t) => t % 23 === 0).flatMap((cell) => facesOf(cell)[0]);
  const blocks = [createBlock('triangle', marks), { ...mesh.cells[0], cellAttributes }];
  return createMesh([...mesh.positions, 2, 2, 2], blocks);
}

const rugged = dressed(scrambled(randomTetrahedra(300, 1), 2));

async function checkAgainstKernel(input, options = {}, stageOptions = tiny) {
  const [reports, warnings, expectedWarnings] = [[], [], []];
  const onWarning = (warning) => expectedWarnings.push(warning);
  const expected = polyhedralizeMesh(input, { ...options, onWarning });
  const stage = polyhedralize({
    ...stageOptions,
    ...options,
    onReport: (report) => reports.push(report),
    onWarning: (warning) => warnings.push(warning),
  });
  expect(contentOf(await throughStages(input, stage))).toEqual(contentOf(expected.mesh));
  expect(reports).toEqual([{ ...expected.report, seconds: expect.anything() }]);
  expect(warnings).toEqual(expectedWarnings);
}

test.each([
  { stats: true, markShapes: true },
  { repair: 'drop', criterion: 'inradius' },
  { repair: 'middle', classes: true },
])('small chunks give the bits and the counts of the kernel: %o', (options) =>
  checkAgainstKernel(rugged, options),
);

test('ties agree across chunks, on disk too', () =>
  checkAgainstKernel(gridTetrahedra(7), {}, { chunkSize: 256, engine: starvedEngine() }));

test('a function that makes regions larger than chunks runs beside workers', async () => {
  const criterion = (a, b, c) => a[0] + b[0] + c[0] + area(a, b, c);
  const engine = createEngine({ threads: 2 });
  await checkAgainstKernel(randomTetrahedra(200, 3), { criterion }, { chunkSize: 256, engine });
});

test('points are tetrahedralized first, and an empty mesh passes', async () => {
  await checkAgainstKernel(randomCloud(300, 2));
  await checkAgainstKernel(createMesh());
});

test('the map names the polyhedra in the order of the stream', async () => {
  const [points, cells] = [pointsOf(rugged), [[0, 1, 1, 2], ...tetrahedraOf(rugged)]];
  const block = {
    ...createBlock('tetra', cells.flat()),
    cellNumbers: Float64Array.from(cells.keys()),
  };
  const input = {
    ...createMesh(points.flat(), [block]),
    vertexNumbers: Float64Array.from(points.keys()),
  };
  let map;
  const onMap = async (batches) => {
    map = (await collect(batches)).flatMap((batch) => [...batch]);
  };
  const mesh = await throughStages(input, polyhedralize({ ...tiny, onMap, onWarning() {} }));
  const expected = polyhedralizeMesh(input, { map: true });
  const spell = (of, cellOf) => {
    const [places, polyhedra] = [pointsOf(of), polyhedraOf(of)];
    return Array.from(cellOf, (cell) =>
      polyhedra[cell]
        ?.flat()
        .map((vertex) => places[vertex])
        .join(),
    );
  };
  expect(map[0]).toBe(-1);
  expect(spell(mesh, map)).toEqual(spell(expected.mesh, expected.polyhedronOfTetrahedron));
  expect(mesh.cells[0].cellAttributes).toEqual([]);
});

test('a third cell on a face is refused from another chunk too', async () => {
  const base = [
    [0, 0, 0],
    [6, 0, 0],
    [0, 6, 0],
  ];
  const chunkOf = (heights, closes) => ({
    mesh: tetraMesh(
      [...base, ...heights.map((z) => [2, 2, z])],
      heights.map((_, i) => [0, 1, 2, 3 + i]),
    ),
    shared: Uint32Array.of(0, 1, 2),
    keys: Float64Array.of(0, 1, 2),
    closes: Float64Array.from(closes),
  });
  const chunks = [chunkOf([1, -1], []), chunkOf([2], [0, 1, 2])];
  await expect(chunksOf(chunks, polyhedralize(tiny))).rejects.toThrow(/shared by three/);
});

test('a surface is refused', async () => {
  const surface = { ...rugged, cells: [rugged.cells[0]] };
  await expect(throughStages(surface, polyhedralize(tiny))).rejects.toThrow(/no tetrahedra/);
});
