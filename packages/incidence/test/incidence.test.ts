import { pipeline } from 'node:stream/promises';
import { createBlock, createMesh } from '@meshpipe/core';
import {
  Incidence,
  MeshEditor,
  createMeshFunction,
  meshFunctionOf,
  orderMesh,
  smoothInterior,
  withMeshFunction,
} from '@meshpipe/incidence';
import { linkEntities } from '@meshpipe/incidence/internal';
import { entities } from '@meshpipe/incidence/stream';
import { streamMesh } from '@meshpipe/stream';
import { Job } from '@meshpipe/stream/internal';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyMeshUpTo, grid, pointsOf, rowsOf } from '../../../test/support/meshes.js';
import { collect, starvedEngine, tiny } from '../../../test/support/streams.js';
import { printRows } from '../dist/entities/integers.js';
import {
  keyOf,
  labelled,
  listsOf,
  markedCube,
  numbered,
  sound,
  tetraCube,
  volumeOf,
} from './support.js';

const upTo = (count) => [...Array(count).keys()];
const countsOf = (incidence) => upTo(incidence.dimension + 1).map((d) => incidence.count(d));
const ascending = (list) => [...list].sort((a, b) => a - b);

function edited(vertexCount, cells) {
  const editor = new MeshEditor();
  for (let v = 0; v < vertexCount; v++) editor.addVertex(v, v * v, v ** 3);
  for (const cell of cells) editor.addCell(...cell);
  return editor.close();
}

/** A hexahedron with a pyramid on top, a wedge at its side and a four-sided polyhedron on that. */
const SOLIDS = edited(12, [
  ['hexahedron', upTo(8)],
  ['pyramid', [4, 5, 6, 7, 8]],
  ['wedge', [1, 9, 5, 2, 10, 6]],
  ['polyhedron', [1, 5, 9], [1, 9, 11], [9, 5, 11], [5, 1, 11]],
]);

describe('the tables', () => {
  test("are those of the paper's two triangles", () => {
    const incidence = new Incidence(
      edited(4, [
        ['triangle', [0, 1, 3]],
        ['triangle', [1, 2, 3]],
      ]),
    );
    const { offsets, indices } = incidence.relation(2, 0);
    expect([[...offsets], [...indices]]).toEqual([
      [0, 3, 6],
      [0, 1, 3, 1, 2, 3],
    ]);
    expect(listsOf(incidence.relation(2, 1))).toEqual([
      [0, 1, 2],
      [3, 4, 1],
    ]);
    expect([...incidence.entities(1)].map((e) => incidence.incident(1, e, 2).length)).toEqual([
      1, 2, 1, 1, 1,
    ]);
  });

  test('count the unit cube, and take 20 bytes a cell and 24 a vertex until more is asked', () => {
    const incidence = new Incidence(tetraCube(16));
    expect(incidence.count(3)).toBe(24_576);
    expect(incidence.relation(3, 0).indices).toBe(incidence.mesh.cells[0].indices);
    expect(incidence.byteLength).toBe(609_436);
    expect(countsOf(incidence)).toEqual([4913, 31_024, 50_688, 24_576]);
    expect(listsOf(incidence.relation(2, 3)).filter((at) => at.length === 1)).toHaveLength(3072);
  });

  test.each([
    ['tetrahedra', markedCube(2), [27, 98, 120, 48]],
    ['mixed solids', SOLIDS, [12, 24, 17, 4]],
    [
      'three triangles at an edge',
      edited(
        6,
        [2, 3, 4].map((v) => ['triangle', [0, 1, v]]),
      ),
      [6, 7, 3],
    ],
    [
      'a wire',
      edited(
        4,
        [1, 2, 3].map((v) => ['line', [0, v]]),
      ),
      [4, 3],
    ],
  ])('of %s agree with a search through all pairs', (_, mesh, counts) => {
    const incidence = new Incidence(mesh);
    expect(countsOf(incidence)).toEqual(counts);
    const sets = counts.map((count, d) =>
      d ? listsOf(incidence.relation(d, 0)) : upTo(count).map((v) => [v]),
    );
    const common = (a, b) => a.filter((v) => b.includes(v)).length;
    const touches = (from, to, a, b) => {
      if (from !== to) return common(a, b) === (from > to ? b : a).length;
      if (a === b) return false;
      return from > 0
        ? common(a, b) > 0
        : sets.at(-1).some((cell) => common(cell, [...a, ...b]) === 2);
    };
    for (const from of sets.keys()) {
      for (const to of sets.keys()) {
        const found = sets[from].map((a) =>
          upTo(counts[to]).filter((i) => touches(from, to, a, sets[to][i])),
        );
        const rows = listsOf(incidence.relation(from, to));
        expect(from > to ? rows.map(ascending) : rows, `${from}-${to}`).toEqual(found);
      }
    }
  });

  test('tell neighbours across edges from those at a corner, and follow inner rings', () => {
    const quads = new Incidence(
      edited(9, [
        ['quad', [0, 1, 2, 3]],
        ['quad', [1, 4, 5, 2]],
        ['quad', [5, 6, 7, 8]],
      ]),
    );
    expect(listsOf(quads.relation(2, 2))).toEqual([[1], [0, 2], [1]]);
    expect(listsOf(quads.facetNeighbors())).toEqual([[1], [0], []]);
    expect(listsOf(quads.relation(0, 0))[0]).toEqual([1, 2, 3]);
    expect(listsOf(quads.edgeNeighbors())[0]).toEqual([1, 3]);
    const ring = new Incidence(edited(6, [['polygon', [0, 1, 2], [3, 4, 5]]]));
    expect(listsOf(ring.relation(1, 0)).join(' ')).toBe('0,1 1,2 2,0 3,4 4,5 5,3');
    expect(listsOf(new Incidence(SOLIDS).relation(2, 0))).toContainEqual([4, 5, 6, 7]);
  });

  test('follow the UFC convention on request', () => {
    const mesh = edited(4, [['tetra', [2, 0, 3, 1]]]);
    const incidence = new Incidence(mesh, { ordering: 'ufc' });
    const spell = (from, to) =>
      listsOf(incidence.relation(from, to))
        .map((row) => row.join(''))
        .join(' ');
    expect([spell(3, 0), spell(2, 0), spell(1, 0)]).toEqual([
      '0123',
      '123 023 013 012',
      '23 13 12 03 02 01',
    ]);
    expect(spell(2, 1)).toBe('012 034 135 245');
    expect([...orderMesh(mesh).cells[0].indices]).toEqual([0, 1, 2, 3]);
    expect(() => new Incidence(SOLIDS, { ordering: 'ufc' })).toThrow(/not hexahedron cells/);
  });

  test('refuse what is not there', () => {
    expect(countsOf(new Incidence(createMesh()))).toEqual([0]);
    expect(() => new Incidence(grid(1)).relation(3, 0)).toThrow(/no entities of dimension 3/);
    expect(() => edited(2, [['line', [0, 2]]])).toThrow(/no vertex 2/);
    expect(() => edited(3, [['quad', [0, 1, 2]]])).toThrow(/4 vertices/);
  });
});

test('mesh functions go to marked cells and back', () => {
  const mesh = markedCube(3);
  const incidence = new Incidence(mesh);
  const faces = listsOf(incidence.relation(2, 0)).map(keyOf);
  const { values } = meshFunctionOf(incidence, 2);
  const marks = rowsOf(mesh.cells[1].indices, 3).map((face) => values[faces.indexOf(keyOf(face))]);
  expect(marks).toEqual([...mesh.cells[1].cellAttributes[0].values]);
  expect(values.filter(Boolean)).toHaveLength(18);
  for (const dimension of upTo(4)) {
    const given = createMeshFunction(incidence, dimension, 'float32');
    given.values.set([0, 0.5, 0, 7]);
    const marked = new Incidence(withMeshFunction(incidence, given, 'load'));
    expect(meshFunctionOf(marked, dimension, 'load')).toEqual(given);
  }
});

describe('smoothing', () => {
  test('evens out the inside, and leaves the boundary', () => {
    const even = tetraCube(3);
    const isInner = (point) => point.every((x) => x > 0 && x < 3);
    const shaken = pointsOf(even).flatMap((p, v) =>
      isInner(p) ? p.map((x) => x + 0.2 * Math.sin(v)) : p,
    );
    const { positions } = smoothInterior(createMesh(shaken, even.cells), { iterations: 40 });
    positions.forEach((x, i) => expect(x).toBeCloseTo(even.positions[i], 9));
  });

  test('leaves marked cells and borders between labels, and turns nothing over', () => {
    const mesh = markedCube(4);
    const smooth = smoothInterior(mesh, { iterations: 3 });
    const [before, after] = [mesh, smooth].map(pointsOf);
    const fixed = [...mesh.cells[0].indices, ...upTo(125).filter((v) => v % 5 === 2)];
    for (const v of fixed) expect(after[v]).toEqual(before[v]);
    expect(after).not.toEqual(before);
    for (const cell of rowsOf(mesh.cells[2].indices, 4))
      expect(volumeOf(smooth.positions, cell)).toBeGreaterThan(0);
    // The mean of a dart's corners lies outside it.
    const fan = createBlock('triangle', [4, 0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0]);
    const dart = createMesh([-1, -9, 0, 0, 0, 0, 1, -9, 0, 0, 1, 0, 0, 0.5, 0], [fan]);
    expect(smoothInterior(dart).positions).toEqual(dart.positions);
  });
});

describe('the stage', () => {
  async function print(mesh, options) {
    const parts = await pipeline(
      streamMesh(numbered(mesh), tiny),
      entities({ ...tiny, ...options }),
      collect,
    );
    return Buffer.concat(parts).toString();
  }

  async function expectKernel(mesh, options) {
    const incidence = new Incidence(mesh, options);
    const dimensions = upTo(incidence.dimension + 1);
    const expected = {
      'facet-neighbors': incidence.facetNeighbors(),
      'edge-neighbors': incidence.edgeNeighbors(),
    };
    for (const a of dimensions)
      for (const b of dimensions) expected[`${a}-${b}`] = incidence.relation(a, b);
    const file = JSON.parse(await print(mesh, { ...options, relations: Object.keys(expected) }));
    expect(file.counts).toEqual(countsOf(incidence));
    expect(file.positions.join()).toBe(mesh.positions.join());
    for (const [name, { offsets, indices }] of Object.entries(expected)) {
      expect(file.relations[name].offsets.join(), name).toBe(offsets.join());
      expect(file.relations[name].indices.join(), name).toBe(indices.join());
    }
    return { file, incidence };
  }

  test('gives the numbers of the kernel for any cells', () =>
    fc.assert(
      fc.asyncProperty(
        anyMeshUpTo(300, 70).map(sound),
        async (mesh) => void (await expectKernel(mesh)),
      ),
      { numRuns: Number(process.env.RUNS ?? 10) },
    ));

  test.each(['native', 'ufc'])(
    'finds the marked entities, on disk, in %s order',
    async (ordering) => {
      const { file, incidence } = await expectKernel(markedCube(4), {
        ordering,
        engine: starvedEngine(),
      });
      for (const dimension of [1, 2, 3]) {
        const values = new Int32Array(file.counts[dimension]);
        const { entities, labels } = file.markers[dimension];
        entities.forEach((entity, i) => (values[entity] = labels[i]));
        expect(values).toEqual(meshFunctionOf(incidence, dimension).values);
      }
    },
  );

  test('writes plain text', async () => {
    const mesh = createMesh(
      [0, 0, 0, 1, 0, 0, 0, 0.5, 0, 2, 2, 2],
      [labelled(createBlock('line', [2, 1, 0, 3]), [7, 8]), createBlock('triangle', [0, 1, 2])],
    );
    expect((await print(mesh, { format: 'txt', relations: ['0-1'] })).replaceAll('\n', '|')).toBe(
      'meshpipe-entities 1|dimension 2|ordering native|counts 4 3 1|positions 4|0 0 0|1 0 0|0 0.5 0|2 2 2|' +
        'relation 0-1 4 6|2 0 2|2 0 1|2 1 2|0|markers 1 2|1 7|-1 8|markers 2 1|0 0|end|',
    );
    await expect(print(mesh, { relations: ['3-1'] })).rejects.toThrow(/no relation 3-1/);
    expect(() => entities({ relations: ['faces'] })).toThrow(/not "faces"/);
  });

  test('prints numbers past 2^32', () => {
    const rows = {
      offsets: Uint32Array.of(0, 2),
      indices: Float64Array.of(2 ** 32 + 1, 2 ** 53 - 1),
    };
    expect(Buffer.from(printRows(rows)).toString()).toBe('2 4294967297 9007199254740991\n');
  });

  test('tells vertices apart past 2^32, in many buckets', () =>
    Job.run(tiny, async (job) => {
      const page = (...indices) => ({
        cells: { ...createBlock('line', []), indices: Float64Array.from(indices) },
        dimension: 1,
      });
      const [far, farther] = [2 ** 32 + 5000, 2 ** 45 + 5000];
      const links = await linkEntities(
        job,
        [page(5000, 1, far, 1, far, farther), page(farther, far, 1, farther, 1, far)],
        2 ** 20,
      );
      expect([...links.get(0).own, ...links.get(1).own]).toEqual([0, 1, 2, 2, 4, 1]);
    }));
});
