import { createBlock, createMesh } from '@meshpipe/core';
import { Incidence, partitionMesh } from '@meshpipe/incidence';
import { partitionListing } from '@meshpipe/incidence/internal';
import { partition } from '@meshpipe/incidence/stream';
import { streamMesh } from '@meshpipe/stream';
import { Job, listChunks, loadListing } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyMeshUpTo, grid, pointsOf, randomMesh, rowsOf } from '../../../test/support/meshes.js';
import { chunksOf, starvedEngine, tiny } from '../../../test/support/streams.js';
import { keyOf, listsOf, markedCube, numbered, sound, tetraCube, valuesOf } from './support.js';

const tableOf = (attributes, name) => {
  const { values, size } = attributes.find((one) => one.name === name);
  return rowsOf(values, size);
};

test.each([
  [1, 4913],
  [2, 35_937],
])('order %i numbers the %i unknowns of the unit cube without gaps', (order, unknowns) => {
  const { mesh, report } = partitionMesh(tetraCube(16), { parts: 8, order });
  const dofs = valuesOf(mesh.vertexAttributes, 'dof').sort((a, b) => a - b);
  expect(dofs).toHaveLength(unknowns);
  expect(dofs.every((dof, i) => dof === i)).toBe(true);
  // Three planes of 16 by 16 squares: no part could be more compact.
  expect(report).toMatchObject({ unknowns, sharedFacets: 3 * 512, minCells: 3072 });
});

test('the maps agree with each part on its own', () => {
  const { mesh, report } = partitionMesh(markedCube(4), { parts: 7, order: 2 });
  const [lines, faces, { indices, cellAttributes }] = mesh.cells;
  const cells = rowsOf(indices, 10);
  const partOf = valuesOf(cellAttributes, 'part');
  const parts = Array.from({ length: 7 }, (_, part) => {
    const members = [...cells.keys()].filter((cell) => partOf[cell] === part);
    const block = createBlock(
      'tetra10',
      members.flatMap((cell) => cells[cell]),
    );
    const incidence = new Incidence(createMesh(mesh.positions, [block]));
    const facets = listsOf(incidence.relation(2, 0)).map(keyOf);
    return {
      members,
      facets,
      nodes: new Set(block.indices),
      rows: listsOf(incidence.relation(3, 2)),
    };
  });
  expect(new Set(parts.map(({ members }) => members.length))).toEqual(new Set([54, 55]));

  const [own, across, there] = ['facets', 'neighborPart', 'neighborFacet'].map((name) =>
    tableOf(cellAttributes, name),
  );
  let shared = 0;
  parts.forEach(({ members, facets, rows }, part) => {
    expect(members.map((cell) => own[cell])).toEqual(rows);
    for (const cell of members) {
      own[cell].forEach((facet, k) => {
        const other = parts.findIndex((one, i) => i !== part && one.facets.includes(facets[facet]));
        const expected =
          other < 0 ? [part, 0] : [other, parts[other].facets.indexOf(facets[facet])];
        expect([across[cell][k], there[cell][k]]).toEqual(expected);
        if (other > part) shared++;
      });
    }
  });
  expect(report.sharedFacets).toBe(shared);

  const holdersOf = (nodes) =>
    [...parts.keys()].filter((part) => nodes.every((v) => parts[part].nodes.has(v)));
  const [dofs, owners] = ['dof', 'owner'].map((name) => valuesOf(mesh.vertexAttributes, name));
  const heldBy = tableOf(mesh.vertexAttributes, 'heldBy').map((row) =>
    row.filter((part) => part >= 0),
  );
  expect(heldBy).toEqual(dofs.map((_, v) => holdersOf([v])));
  expect(owners).toEqual(heldBy.map(([lowest]) => lowest));
  expect([...dofs.keys()].sort((a, b) => owners[a] - owners[b]).map((v) => dofs[v])).toEqual([
    ...dofs.keys(),
  ]);
  for (const [marks, size] of [
    [lines, 3],
    [faces, 6],
  ]) {
    expect(valuesOf(marks.cellAttributes, 'part')).toEqual(
      rowsOf(marks.indices, size).map((nodes) => holdersOf(nodes)[0]),
    );
  }
});

test('edge nodes are where VTK expects them', () => {
  const points = Array.from({ length: 8 }, (_, v) => [2 ** v, 0, 0]);
  const edgesOf = (type, count) => {
    const mesh = createMesh(points.flat(), [createBlock(type, [...Array(count).keys()])]);
    const raised = partitionMesh(mesh, { parts: 1, order: 2 }).mesh;
    const ends = (v) =>
      [...points.keys()].filter((bit) => (2 * pointsOf(raised)[v][0]) & (1 << bit));
    return [...raised.cells[0].indices.slice(count)].map((v) => ends(v).join('')).join(' ');
  };
  expect(edgesOf('tetra', 4)).toBe('01 12 02 03 13 23');
  expect(edgesOf('hexahedron', 8)).toBe('01 12 23 03 45 56 67 47 04 15 26 37');
  expect(edgesOf('wedge', 6)).toBe('01 12 02 34 45 35 03 14 25');
});

const spellAll = (attributes) => attributes.map(({ name, values }) => `${name}=${values.join()}`);
const spell = ({ positions, vertexAttributes, cells }) => [
  positions.join(),
  positions.length > 0 && spellAll(vertexAttributes),
  cells.map((block) => [
    `${block.type} ${block.indices.join()}`,
    spellAll([...block.cellAttributes, ...block.cornerAttributes]),
  ]),
];

async function expectKernel(mesh, options) {
  let report;
  const stage = partition({
    ...tiny,
    onWarning() {},
    ...options,
    onReport: (all) => (report = all),
  });
  const expected = partitionMesh(numbered(mesh), options);
  const chunks = await chunksOf(streamMesh(numbered(mesh), tiny), stage);
  const streamed = await Job.run(tiny, async (job) =>
    loadListing(await listChunks(job, chunks), { numbered: true }),
  );
  expect(spell(streamed)).toEqual(spell(expected.mesh));
  expect(report).toEqual(expected.report);
}

test('the stage gives the result of the kernel, on disk too', async () => {
  await expectKernel(markedCube(4), { parts: 5, order: 2, engine: starvedEngine() });
  await expectKernel(randomMesh(3, 80, 90, ['vertex', 'line', 'quad', 'hexahedron']), {
    parts: 3,
    order: 2,
  });
  await expectKernel(createMesh(), { parts: 4, order: 2 });
  await fc.assert(
    fc.asyncProperty(
      anyMeshUpTo(300, 70).map(sound),
      fc.integer({ min: 1, max: 9 }),
      (mesh, wanted) =>
        expectKernel(mesh, {
          parts: Math.min(wanted, mesh.cells[0]?.cellAttributes[0].values.length ?? 1),
        }),
    ),
    { numRuns: Number(process.env.RUNS ?? 10) },
  );
});

test('cells at one place are still shared out evenly', () => {
  const mesh = createMesh([1, 1, 1], [createBlock('line', Array(12).fill(0))]);
  const { cells } = partitionMesh(mesh, { parts: 3 }).mesh;
  expect(valuesOf(cells[0].cellAttributes, 'part')).toEqual([0, 0, 1, 1, 2, 2]);
  expect(tableOf(cells[0].cellAttributes, 'neighborPart').map(([next]) => next)).toEqual([
    1, 1, 2, 2, 0, 0,
  ]);
});

test('what cannot be done is refused', () => {
  expect(() => partition({ parts: 0 })).toThrow(/--parts must be a whole number from 1/);
  expect(() => partitionMesh(grid(1), { parts: 3 })).toThrow(/2 cells cannot fill 3 parts/);
  const polygons = randomMesh(1, 9, 2, ['polygon']);
  expect(() => partitionMesh(polygons, { parts: 1, order: 2 })).toThrow(
    /polygon cells have no form/,
  );
  const { mesh } = partitionMesh(grid(1), { parts: 1, order: 2 });
  expect(() => partitionMesh(mesh, { parts: 1, order: 1 })).toThrow(/are of order 2/);
});

test('wide facet maps make short pages, which need no memory set aside', () =>
  Job.run({ engine: starvedEngine() }, async (job) => {
    const sides = [400, ...Array(1500).fill(3)];
    const offsets = [0];
    for (const count of sides) offsets.push(offsets.at(-1) + count);
    const corners = sides.flatMap((count) => [...Array(count).keys()]);
    const mesh = createMesh(new Float64Array(1200), [createBlock('polygon', corners, offsets)]);
    const given = await listChunks(job, streamMesh(mesh));
    const { cellPages, cellCount } = await partitionListing(job, given, { parts: 2 });
    expect([cellPages.length, cellCount]).toEqual([2, 1501]);
  }));
