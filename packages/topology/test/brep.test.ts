import { createAttribute, createBlock, createMesh, findBlock } from '@meshpipe/core';
import { boundaryMesh } from '@meshpipe/incidence';
import { createEngine, streamMesh } from '@meshpipe/stream';
import { brepMesh } from '@meshpipe/topology';
import { describeBrep } from '@meshpipe/topology/stream';
import { describe, expect, test } from 'vitest';
import { grid, pointsOf, rowsOf, shuffled, torus } from '../../../test/support/meshes.js';
import {
  box,
  facetsOf,
  inverted,
  meshOfFacets,
  miswound,
  moebius,
  volumeOf,
} from '../../../test/support/solids.js';
import { tiny } from '../../../test/support/streams.js';
import { tetraBox } from '../../../test/support/volumes.js';
import {
  bothWays,
  countsOf,
  cubes,
  cylinder,
  kleinBottle,
  patch,
  sphere,
  square,
  tube,
  twistedRing,
} from './brep-support.js';

const ORIGIN = [0, 0, 0];
const reportOf = async (facets, options?) => (await bothWays(meshOfFacets(facets), options)).report;
const nested = () => [...box(ORIGIN, 3, 6), ...box([1, 1, 1], 1, 6)];
const valuesOf = (block, name) => [...block.cellAttributes.find((one) => one.name === name).values];

function withLabels(mesh, labelOf, name = 'label') {
  const values = Int32Array.from(facetsOf(mesh), labelOf);
  const [block] = mesh.cells;
  const cellAttributes = [...block.cellAttributes, createAttribute(name, 1, values)];
  return { ...mesh, cells: [{ ...block, cellAttributes }] };
}

describe('vertices, edges, loops, faces and regions', () => {
  test.each([
    ['a cube', () => box(ORIGIN, 1, 8), [8, 12, 6, 6, 1], 2],
    ['a sphere', sphere, [0, 0, 0, 1, 1], 2],
    ['a torus', () => facetsOf(torus(24)), [0, 0, 0, 1, 1], 2],
    ['a capped cylinder', () => cylinder(32), [2, 2, 4, 3, 1], 2],
    ['cubes with a common face', () => cubes([ORIGIN, [1, 0, 0]], 6), [12, 20, 11, 11, 2], 3],
    ['cubes with a common edge', () => cubes([ORIGIN, [1, 1, 0]], 6), [14, 23, 12, 12, 2], 3],
    ['cubes with a common vertex', () => cubes([ORIGIN, [1, 1, 1]], 6), [15, 24, 12, 12, 2], 4],
    ['a cube in a cube', nested, [16, 24, 12, 12, 2], 4],
    ['a twisted ring', twistedRing, [1, 1, 1, 1, 1], 2],
    ['a Moebius strip', () => moebius(64, 6), [1, 1, 1, 1, 0], 1],
  ])('of %s, in any order and winding', async (_, make, counts, shells) => {
    const report = await reportOf(miswound(shuffled(make(), 1), 0.5));
    expect([countsOf(report), report.counts.shells]).toEqual([counts, shells]);
    expect(brepMesh(meshOfFacets(make())).report.counts).toEqual(report.counts);
  });

  test.each([
    [6, Float64Array, {}, [12, 12, 4, 3, 1]],
    [6, Float32Array, {}, [12, 12, 4, 3, 1]],
    [8, Float32Array, {}, [2, 2, 4, 3, 1]],
    [6, Float64Array, { creaseAngle: 59.99 }, [12, 18, 8, 8, 1]],
    [8, Float64Array, { cornerAngle: 44.99 }, [16, 16, 4, 3, 1]],
  ])('an angle must pass its limit: %i sides', (sides, Precision, options, counts) => {
    const mesh = meshOfFacets(cylinder(sides));
    const positions = Precision.from(mesh.positions);
    expect(countsOf(brepMesh({ ...mesh, positions }, options).report)).toEqual(counts);
  });

  test('the one edge of a twisted ring is walked once each way', async () => {
    const { edges, loops, shells } = await reportOf(twistedRing());
    expect(edges).toMatchObject([{ vertices: [1, 1], faces: [1, 1], segments: 256 }]);
    expect(loops[0].walks.toSorted()).toEqual([[-1], [1]]);
    expect(shells[0]).toMatchObject({ closed: true, euler: 0, genus: 1 });
  });

  test('a crease that fades out is an edge with one face on both sides', async () => {
    const ridge = (i, j) => [
      i,
      j,
      Math.min(1, Math.abs(j - 10)) * Math.max(0, 1 - Math.abs(i - 10) / 8),
    ];
    const { counts, edges, loops } = await reportOf(patch(20, 20, ridge), { cornerAngle: 80 });
    const dart = edges.filter(({ faces }) => faces.length === 2);
    expect([counts.faces, counts.loops, dart.length]).toEqual([1, 2, 1]);
    const { id } = dart[0];
    expect(loops.find((loop) => loop.edges.includes(id)).walks[0].toSorted()).toEqual([-id, id]);
  });

  test('an edge ends where a fin starts', async () => {
    const fin = square([1, 2, 0], 2, 4);
    const block = cubes(
      [0, 1, 2].map((x) => [x, 1, 0]),
      4,
      true,
    );
    const { counts, edges, shells } = await reportOf([...block, ...fin]);
    expect(countsOf({ counts })).toEqual([12, 17, 7, 7, 1]);
    expect(edges.filter(({ faces }) => faces.length === 3)).toMatchObject([{ length: 1 }]);
    expect(shells.map(({ genus }) => genus)).toEqual([0, 0]);
  });

  test('triangles without area neither make creases nor bridge them', async () => {
    const isOnRim = ([x, y, z]) => y === 0 && z === 0 && x >= 0;
    const between = (a, b, t) => a.map((x, k) => x + t * (b[k] - x));
    const facets = box(ORIGIN, 1, 8).flatMap((facet) => {
      const start = facet.findIndex((p, k) => isOnRim(p) && isOnRim(facet[(k + 1) % 3]));
      if (start < 0) return [facet];
      const [a, b, c] = [0, 1, 2].map((k) => facet[(start + k) % 3]);
      const [m, n] = c[2] === 0 ? [0.25, 0.5] : [0.125, 0.625];
      const [p, q] = [between(a, b, m), between(a, b, n)];
      // prettier-ignore
      return [[a, p, c], [p, q, c], [q, b, c], [a, b, q], [a, q, p]];
    });
    const report = await reportOf(miswound(facets, 0.5), { cornerAngle: 180 });
    expect([report.counts.faces, report.counts.regions]).toEqual([6, 1]);
    expect(report.faces.map(({ area }) => area)).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test('labels part faces, with or without creases', async () => {
    const labels = [{ attribute: 'label', value: 7, name: 'lid' }];
    const isHigh = (facet) => facet.every(([, , z]) => z >= 0.5);
    const halves = withLabels(meshOfFacets(box(ORIGIN, 1, 8)), (one) => (isHigh(one) ? 7 : 0));
    const mesh = { ...halves, metadata: { labels } };
    expect(countsOf((await bothWays(mesh)).report)).toEqual([12, 20, 10, 10, 1]);
    expect(countsOf(brepMesh(mesh, { faces: 'angle' }).report)).toEqual([8, 12, 6, 6, 1]);
    const { report } = await bothWays(mesh, { faces: 'labels' });
    expect(countsOf(report)).toEqual([4, 4, 2, 2, 1]);
    expect(report.faces).toMatchObject([{ label: 0 }, { label: 7, name: 'lid' }]);
  });
});

describe('shells', () => {
  const book = () => [
    ...square(ORIGIN, 0, 8),
    ...square(ORIGIN, 1, 8),
    ...square([0, -1, 0], 0, 8),
  ];
  const open = { closed: false, bounded: false, volume: 0, orientable: true, manifold: true };
  const twisted = { ...open, orientable: false };

  test.each([
    ['a disc', () => facetsOf(grid(16)), { ...open, euler: 1, boundaryCycles: 1, genus: 0 }],
    ['a tube', () => tube(32), { ...open, euler: 0, boundaryCycles: 2, genus: 0 }],
    ['a torus with a hole', () => facetsOf(torus(24)).slice(1), { euler: -1, genus: 1 }],
    ['a Moebius strip', () => moebius(64, 6), { ...twisted, boundaryCycles: 1, crossCaps: 1 }],
    ['a Klein bottle', kleinBottle, { ...twisted, euler: 0, boundaryCycles: 0, crossCaps: 2 }],
    ['three pages', book, { ...open, manifold: false, euler: 1 }],
  ])('%s is one sheet', async (_, make, checks) => {
    const { shells, regions } = await reportOf(miswound(make(), 0.5));
    expect([shells.length, regions.length]).toEqual([1, 0]);
    expect(shells[0]).toMatchObject(checks);
    expect('genus' in shells[0]).toBe('genus' in checks);
  });

  test('a Moebius strip of several faces is not orientable, though each face is', async () => {
    const strip = withLabels(meshOfFacets(moebius(64, 6)), (_, i) => Math.floor(i / 192));
    const { faces, shells } = (await bothWays(strip)).report;
    expect(faces.map(({ orientable }) => orientable)).toEqual([true, true, true, true]);
    expect(shells).toMatchObject([{ orientable: false, euler: 0, crossCaps: 1 }]);
  });

  test('a plate with 71 holes has genus 71', () => {
    const cells = Array.from({ length: 3 * 143 }, (_, k) => [Math.floor(k / 3), k % 3, 0]);
    const solid = cells.filter(([x, y]) => y !== 1 || x % 2 === 0);
    const { counts, shells } = brepMesh(meshOfFacets(cubes(solid, 1, true))).report;
    expect(counts).toMatchObject({ faces: 6 + 4 * 71, loops: 6 + 6 * 71, regions: 1 });
    expect(shells[0]).toMatchObject({ closed: true, euler: -140, genus: 71 });
  });

  test('a pinch is split before the genus is taken', async () => {
    // A ring of cubes whose ends touch at one vertex.
    // prettier-ignore
    const path = [[0, 0, 0], [1, 0, 0], [2, 0, 0], [3, 0, 0], [3, 1, 0], [3, 2, 0], [3, 2, 1],
      [2, 2, 1], [1, 2, 1], [0, 2, 1], [-1, 2, 1], [-1, 1, 1]];
    const { shells } = await reportOf(cubes(path, 3, true));
    expect(shells).toMatchObject([
      { euler: 2, genus: 0 },
      { euler: 2, genus: 0 },
    ]);
  });
});

describe('containment', () => {
  const depthsOf = ({ regions }) => regions.map(({ depth, volume }) => [depth, volume]);

  test('makes a forest, and even-odd filling leaves the cavities out', async () => {
    const sheet = square([1, 1, 7.5], 2, 4);
    const boxes = [box(ORIGIN, 8), box([1, 1, 1], 4), box([2, 2, 2], 2), box([6, 2, 2], 1)];
    const facets = [...boxes.flat(), ...box([2, 2, 9], 1), ...sheet];
    const all = await reportOf(miswound(facets, 0.5));
    // prettier-ignore
    expect(depthsOf(all)).toEqual([[1, 447], [2, 56], [3, 8], [1, 1], [2, 1]]);
    expect(all.regions.map(({ shells }) => shells.length)).toEqual([4, 2, 1, 1, 1]);
    for (const { parent, bounded } of all.shells.filter((shell) => shell.parent > 0)) {
      expect(all.shells[parent - 1].bounded).toBe(!bounded);
    }
    expect(all.shells.filter(({ parent }) => parent === 0)).toHaveLength(2);
    // prettier-ignore
    expect(depthsOf(await reportOf(facets, { evenOdd: true }))).toEqual([[1, 447], [3, 8], [1, 1]]);
  });

  test('a body in the hole of a torus is not in the torus', async () => {
    const ring = facetsOf(torus(24));
    const { regions } = await reportOf([...ring, ...box([-0.05, -0.05, -0.05], 0.1)]);
    expect(regions.map(({ depth }) => depth)).toEqual([1, 1]);
  });

  test('a body that lies against a wall is on its own side of it', async () => {
    const [inside, outside] = [box([1.1, 1.1, 0], 0.7), box([4, 1.1, 1.1], 0.7)];
    const { regions } = await reportOf([...box(ORIGIN, 4, 1), ...inside, ...outside]);
    expect(regions.map(({ depth }) => depth)).toEqual([1, 2, 1]);
  });

  test('a small body far from the origin keeps its volume', async () => {
    const { regions } = await reportOf([...box([2 ** 22, 2 ** 22, 2 ** 22], 2 ** -6), ...box()]);
    expect(regions.map(({ volume }) => volume)).toEqual([1, 2 ** -18]);
  });
});

describe('the labelled mesh', () => {
  test('looks out of the solid, and has the edges and vertices as cells', async () => {
    const { mesh, report } = await bothWays(meshOfFacets(inverted(nested())), { evenOdd: true });
    const [points, lines, triangles] = ['vertex', 'line', 'triangle'].map((one) =>
      findBlock(mesh, one),
    );
    expect(volumeOf(facetsOf({ ...mesh, cells: [triangles] }))).toBeCloseTo(26, 10);
    expect([...new Set(valuesOf(triangles, 'backRegion'))]).toEqual([1]);
    expect([...new Set(valuesOf(triangles, 'frontRegion'))]).toEqual([0]);
    const places = pointsOf(mesh);
    const corners = valuesOf(points, 'label').map((id, i) => [id, places[points.indices[i]]]);
    expect(corners).toEqual(report.vertices.map(({ id, position }) => [id, position]));
    const ids = valuesOf(lines, 'label');
    for (const { id, vertices, segments } of report.edges) {
      const next = new Map(rowsOf(lines.indices, 2).filter((_, i) => ids[i] === id));
      let at = points.indices[vertices[0] - 1];
      for (let step = 0; step < segments; step++) at = next.get(at);
      expect([next.size, at]).toEqual([segments, points.indices[vertices[1] - 1]]);
    }
  });

  test('keeps the old labels, and gives the same entities again', () => {
    const labels = [{ attribute: 'label', value: 5, name: 'skin' }];
    const first = brepMesh({ ...withLabels(meshOfFacets(box()), () => 5), metadata: { labels } });
    const second = brepMesh(first.mesh);
    expect(second.report.counts).toEqual(first.report.counts);
    expect(second.mesh).toEqual(first.mesh);
    expect(new Set(valuesOf(findBlock(first.mesh, 'triangle'), 'sourceLabel'))).toEqual(
      new Set([5]),
    );
    expect(first.mesh.metadata.labels).toContainEqual({ ...labels[0], attribute: 'sourceLabel' });
  });
});

test("Gmsh's further groups and entities are set aside, so that they do not divide faces", () => {
  const mesh = withLabels(
    withLabels(meshOfFacets(box()), () => 1, 'label2'),
    (_, i) => i,
    'entity',
  );
  const { cellAttributes } = findBlock(brepMesh(mesh).mesh, 'triangle');
  expect(cellAttributes.slice(3).map(({ name }) => name)).toEqual(['sourceLabel2', 'sourceEntity']);
});

test('the vertices of solids are classified through the maps of their skin', () => {
  const { mesh: skin } = boundaryMesh(tetraBox([2, 2, 2]), { interfaces: true, maps: true });
  const { mesh } = brepMesh(skin);
  expect([mesh.positions, mesh.vertexAttributes]).toEqual([skin.positions, skin.vertexAttributes]);
  const dimensions = pointsOf(mesh).map((_, vertex) => {
    return mesh.cells.findIndex(({ indices }) => indices.includes(vertex));
  });
  expect(dimensions).toEqual(pointsOf(mesh).map((point) => point.filter((x) => x === 1).length));
});

describe('odd input', () => {
  test('repeated and collapsed triangles are left out', async () => {
    const facets = box(ORIGIN, 1, 8);
    const collapsed = facets.slice(0, 5).map(([a, b]) => [a, b, b]);
    const again = facets.map(([a, b, c]) => [c, b, a]);
    const { report, warnings } = await bothWays(meshOfFacets([...facets, ...again, ...collapsed]));
    expect([countsOf(report), report.droppedTriangles]).toEqual([[8, 12, 6, 6, 1], 773]);
    expect(warnings).toEqual([expect.stringMatching(/repeated or collapsed .*773/)]);
  });

  test('triangles that lie on each other are reported', async () => {
    const [a, b] = [ORIGIN, [1, 0, 0]];
    const apexes = [
      [0, 1, 0],
      [1, 2, 0],
      [0, 0, 1],
    ];
    const { report, warnings } = await bothWays(meshOfFacets(apexes.map((c) => [a, b, c])));
    expect([report.overlaps, warnings.length]).toEqual([1, 1]);
  });

  test('a mesh without faces has no entities', async () => {
    const wire = createMesh([0, 0, 0, 1, 0, 0], [createBlock('line', [0, 1])]);
    for (const mesh of [createMesh(), wire]) {
      const { report, warnings } = await bothWays(mesh);
      expect(Object.values(report.counts)).toEqual([0, 0, 0, 0, 0, 0]);
      expect([report.droppedCells, warnings.length]).toEqual([mesh.cells.length, 1]);
    }
  });

  test.each([
    [{ creaseAngle: 181 }, /--crease-angle must be from 0 to 180/],
    [{ faces: 'labels' }, /no attribute "label" to tell faces apart/],
    [{ regions: 'labels' }, /no attribute "parentLabel" to tell regions apart/],
    [{ materials: ['left'] }, /two attributes/],
    [{ evenOdd: true, regions: 'labels' }, /choose one/],
  ])('%o is refused', (options, message) => {
    expect(() => brepMesh(meshOfFacets(box()), options)).toThrow(message);
  });

  test('memory goes to entities and not to triangles, and a refusal names enough', async () => {
    const engine = createEngine({ threads: 1, memory: 2 ** 28 });
    const release = engine.budget.reserve(engine.budget.available - 2 ** 21, 'the test');
    const options = { ...tiny, engine };
    const run = (limits) => describeBrep(streamMesh(torus(40), options), { ...options, ...limits });
    expect((await run({})).counts.faces).toBe(1);
    const { message } = await run({ creaseAngle: 0 }).catch((error) => error);
    const [, needed] = /list of faces .* needs about (\d+) MiB.* use --memory/.exec(message);
    release();
    engine.budget.reserve(engine.budget.available - needed * 2 ** 20, 'the test');
    expect((await run({ creaseAngle: 0 })).counts.faces).toBe(1600);
  });

  test('a very rough chunk is surveyed again, with the same result', async () => {
    const mesh = meshOfFacets(patch(100, 100, (i, j) => [i, j, 2 * (i % 2)]));
    const wide = { ...tiny, chunkSize: 2 ** 15 };
    const labelled = withLabels(mesh, (_, i) => Math.floor(i / 2) % 2);
    let passes = 0;
    const onProgress = ({ phase }) => (passes += Number(phase === 'finding faces'));
    const report = await describeBrep(streamMesh(labelled, wide), { ...wide, onProgress });
    expect([report.counts.faces, report.counts.edges, passes]).toEqual([1e4, 20_200, 2]);
    expect(report.faces.every(({ triangles }) => triangles === 2)).toBe(true);
  });

  test('a model past the limit is refused', async () => {
    const corners = 750_003;
    const positions = new Float64Array(3 * corners);
    for (let k = 0; k < corners / 3; k++) positions.set([0, 0, k, 1, 0, k, 0, 1, k], 9 * k);
    const indices = Uint32Array.from({ length: corners }, (_, k) => k);
    const soup = createMesh(positions, [createBlock('triangle', indices)]);
    const options = { engine: tiny.engine };
    await expect(describeBrep(streamMesh(soup, options), options)).rejects.toThrow(
      /more than 750,000 uses of edges/,
    );
  });
});
