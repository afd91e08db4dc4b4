import { countVertices, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { repairLabelsMesh } from '@meshpipe/repair';
import { repairLabels } from '@meshpipe/repair/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contentOf, pointsOf, seededRandom } from '../../../test/support/meshes.js';
import { chunksOf, starvedEngine, tiny } from '../../../test/support/streams.js';
import { jumbled } from '../../../test/support/volumes.js';
import {
  KINDS,
  cellsOf,
  checkerboard,
  countFullBalls,
  labelFinder,
  labelled,
  noisyMesh,
  painted,
  pixels,
  placesOf,
  signedMeasure,
  singularVertices,
  valuesOf,
  voxels,
} from './labelled.js';

const METHODS = ['rep1', 'rep2', 'rep3'];
const CASES = KINDS.flatMap((kind) => METHODS.map((method) => [kind, method]));
const isPlanar = (kind) => KINDS.indexOf(kind) < 2;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const measuresOf = (mesh) => cellsOf(mesh).map((cell) => signedMeasure(placesOf(mesh, cell)));

/** The distance takes many samples, even of a small mesh, so it is measured only if asked for. */
const repair = (input, options = {}) => repairLabelsMesh(input, { distance: false, ...options });

async function repairInChunks(input, options = {}, engine = tiny.engine) {
  let report;
  const onReport = (figures) => (report = figures);
  const stage = repairLabels({ distance: false, ...options, ...tiny, engine, onReport });
  return { mesh: await gatherMesh(await chunksOf(streamMesh(input, tiny), stage)), report };
}

function expectSound(input, { mesh, report }) {
  expect(singularVertices(mesh).size).toBe(0);
  expect(new Set([...valuesOf(input), ...valuesOf(mesh)])).toEqual(new Set(valuesOf(input)));
  expect(report).toMatchObject({
    singularVertices: singularVertices(input).size,
    singularVerticesLeft: 0,
    fillingCells: 0,
    addedVertices: countVertices(mesh) - countVertices(input),
  });
  const [before, after] = [measuresOf(input), measuresOf(mesh)];
  if (report.addedVertices > 0) {
    expect(report.addedVertices).toBeLessThanOrEqual(report.singularVertices);
    expect(Math.min(...after)).toBeGreaterThan(0);
    expect(sum(after)).toBeCloseTo(sum(before), 8);
    expect(countFullBalls(mesh)).toBe(0);
    return;
  }
  expect(mesh.positions).toEqual(input.positions);
  expect(mesh.cells[0].indices).toEqual(input.cells[0].indices);
  const [old, fresh] = [valuesOf(input), valuesOf(mesh)];
  const changed = before.filter((_, cell) => old[cell] !== fresh[cell]);
  expect(report.relabelledCells).toBe(changed.length);
  expect(report.changedVolume).toBeCloseTo(sum(changed) / sum(before), 10);
}

describe('noisy labels are left with no singular vertex and no filling cell', () => {
  it.each(CASES)('%s by %s', (kind, method) => {
    const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 8 }), (seed, count) => {
      const input = noisyMesh(kind, isPlanar(kind) ? 12 : 4, count, seed);
      const result = repair(input, { method, seed });
      expectSound(input, result);
      if (method === 'rep3') expect(result.report.addedVertices).toBe(0);
      expect(repair(result.mesh, { method }).mesh).toBe(result.mesh);
    });
    fc.assert(property, { numRuns: 5 });
  });

  it.each(CASES)('%s by %s, in tiny chunks', async (kind, method) => {
    const count = [8, 2, 5][METHODS.indexOf(method)];
    const input = noisyMesh(kind, isPlanar(kind) ? 22 : 6, count, 3, 3);
    const result = await repairInChunks(input, { method });
    expect(result.report.singularVertices).toBeGreaterThan(0);
    expectSound(input, result);
  });

  it('even if each tetrahedron has a label at random', () => {
    const input = noisyMesh('tetrahedra', 4, 4, 1, 100);
    expectSound(input, repair(input));
  });
});

describe('relabelling', () => {
  /** A large, short block and a small, long strip of label 1, which touch at (4, 4). */
  function touching() {
    const steps = [
      [0, 1, 4, 10, 11],
      [0, 1, 4, 4.5, 5.5],
    ];
    const mesh = painted(pixels(4), { '1,1,0': 1, '2,2,0': 1, '2,1,0': 2 });
    return { ...mesh, positions: mesh.positions.map((x, at) => steps[at % 3]?.[x] ?? 0) };
  }
  const labelsAfter = (options) => {
    const { mesh } = repair(touching(), { insert: false, ...options });
    return [
      [2, 2.5, 0],
      [7, 4.1, 0],
    ].map(labelFinder(mesh));
  };

  it('erodes the piece of less area, or of shorter edges', () => {
    // The strip has most of its border with 0 and 2 alike, and the lower label wins.
    expect(labelsAfter({ operation: 'erode' })).toEqual([1, 0]);
    expect(labelsAfter({ operation: 'erode', criterion: 'longest-edge' })).toEqual([0, 1]);
  });

  it.each(['dilate', 'curvature'])('joins two convex bodies by %s', (operation) => {
    expect(labelsAfter({ operation })).toEqual([1, 1]);
  });

  it.each(METHODS)('%s mends voxels that share a corner or an edge', (method) => {
    for (const other of ['2,2,2', '2,2,1']) {
      const input = painted(voxels(4), { '1,1,1': 1, [other]: 1 });
      expectSound(input, repair(input, { method }));
    }
  });
});

describe('insertion', () => {
  const input = noisyMesh('triangles', 14, 5, 2);

  it('blends vertex attributes, and keeps the ends of marked edges in place', () => {
    const xs = Float64Array.from(pointsOf(input), ([x]) => x);
    const vertexAttributes = [createAttribute('along', 1, xs)];
    const singular = singularVertices(input);
    const cell = cellsOf(input).find(([first]) => singular.has(first));
    const cells = [...input.cells, createBlock('line', cell.slice(0, 2))];
    const { mesh, report } = repair({ ...input, vertexAttributes, cells }, { method: 'rep2' });
    expect(report.addedVertices).toBeGreaterThan(10);
    expect(mesh.vertexAttributes).toHaveLength(1);
    pointsOf(mesh).forEach(([x], v) => expect(mesh.vertexAttributes[0].values[v]).toBeCloseTo(x));
    expect(cellsOf(mesh).some((one) => one.includes(cell[0]) && one.includes(cell[1]))).toBe(true);
  });

  it('stays Delaunay in single precision', () => {
    const single = { ...input, positions: Float32Array.from(input.positions) };
    const result = repair(single, { method: 'rep2' });
    expect(result.report.addedVertices).toBeGreaterThan(10);
    expect(result.mesh.positions).toBeInstanceOf(Float32Array);
    expect(countFullBalls(result.mesh)).toBe(0);
  });

  it.each([
    ['is not Delaunay', (x, at) => (at % 3 === 0 ? 5 * x : x)],
    ['is not flat in z', (x, at) => (at === 2 ? 0.01 : x)],
  ])('is skipped with a warning if the mesh %s', (reason, move) => {
    const warnings = [];
    const moved = { ...input, positions: input.positions.map(move) };
    const onWarning = (message) => warnings.push(message);
    const { mesh, report } = repair(moved, { method: 'rep2', onWarning });
    expect(warnings).toEqual([`no points are added, because the mesh ${reason}`]);
    expect([report.addedVertices, singularVertices(mesh).size]).toEqual([0, 0]);
  });

  it.each([
    [0, checkerboard()],
    [1, noisyMesh('tetrahedra', 3, 4, 1, 100)],
  ])('is missed by REP1, with %d warnings, only if relabelling fails', (count, sound) => {
    const warnings = [];
    const bent = { ...sound, positions: sound.positions.map((x, at) => (at === 2 ? x + 2 : x)) };
    const { report } = repair(bent, { onWarning: (message) => warnings.push(message) });
    expect([warnings.length, Math.sign(report.annealedVertices)]).toEqual([count, count]);
  });
});

describe('the measures', () => {
  it('of a checkerboard that loses one triangle', () => {
    const { report } = repairLabelsMesh(checkerboard());
    expect(report).toMatchObject({ relabelledCells: 1, changedVolume: 1 / 8 });
    // Of 12 unit edges, the squared gaps of those that go add up to 1/3 at most.
    expect(report.boundaryDistance).toBeGreaterThan(0.02);
    expect(report.boundaryDistance).toBeLessThan(Math.sqrt(1 / 3 / 12) / Math.hypot(2, 2));
  });

  it.each([
    ['triangles', 9],
    ['tetrahedra', 3],
  ])('changed volume is the share of points with another label: %s', async (kind, side) => {
    const input = noisyMesh(kind, side, 6, 4);
    const { mesh, report } = await repairInChunks(input, { method: 'rep2' });
    const random = seededRandom(1);
    const finders = [input, mesh].map(labelFinder);
    const pairs = Array.from({ length: 3000 }, () => {
      const point = [side * random(), side * random(), isPlanar(kind) ? 0 : side * random()];
      return finders.map((labelAt) => labelAt(point));
    }).filter(([before]) => before !== undefined);
    const share = pairs.filter(([before, after]) => before !== after).length / pairs.length;
    expect(report.addedVertices).toBeGreaterThan(2);
    expect(Math.abs(report.changedVolume - share)).toBeLessThan(
      3 * Math.sqrt(share / pairs.length),
    );
  });

  it('are those of the kernel in tiny chunks, where the repair is the same', async () => {
    const input = painted(pixels(20), { '4,4,0': 1, '5,5,0': 1, '15,3,0': 2, '14,4,0': 2 });
    const options = { operation: 'dilate', distance: true };
    const [whole, streamed] = [repair(input, options), await repairInChunks(input, options)];
    expect(streamed.report.changedVolume).toBe(whole.report.changedVolume);
    expect(streamed.report.boundaryDistance / whole.report.boundaryDistance).toBeCloseTo(1, 1);
  });

  it('rank REP2 before REP1 before REP3, which alone anneals much', () => {
    const inputs = Array.from({ length: 10 }, (_, seed) => noisyMesh('triangles', 14, 5, seed));
    const [rep1, rep2, rep3] = METHODS.map((method) => {
      const reports = inputs.map((input) => repair(input, { method }).report);
      return (key) => sum(reports.map((report) => report[key]));
    });
    expect(rep2('changedVolume')).toBeLessThan(rep1('changedVolume'));
    expect(rep1('changedVolume')).toBeLessThan(rep3('changedVolume'));
    for (const total of [rep1, rep2]) {
      expect(total('annealedVertices')).toBeLessThan(0.02 * total('singularVertices'));
    }
  });
});

describe('any input', () => {
  it('gives one output for one seed, whatever the memory', async () => {
    const input = noisyMesh('triangles', 20, 6, 5);
    const outputOf = (seed, engine?) => repairInChunks(input, { method: 'rep3', seed }, engine);
    const first = await outputOf(1);
    expect(await outputOf(1, starvedEngine())).toEqual(first);
    expect(valuesOf((await outputOf(2)).mesh)).not.toEqual(valuesOf(first.mesh));
  });

  it('passes unchanged if it is sound or empty', async () => {
    for (const input of [labelled(voxels(5), ([x]) => Math.floor(x / 2)), createMesh()]) {
      const { mesh, report } = await repairInChunks(input, { distance: true });
      expect(contentOf(mesh)).toEqual(contentOf(input));
      expect(report).toMatchObject({ singularVertices: 0, changedVolume: 0, boundaryDistance: 0 });
    }
  });

  it('is mended wherever the mesh itself is a manifold', async () => {
    const random = seededRandom(1);
    const input = labelled(jumbled(voxels(5), 1, 0.97), () => Number(random() < 0.2));
    const faults = singularVertices(labelled(input, () => 0));
    const { mesh, report } = await repairInChunks(input, { onWarning() {} });
    expect(report.nonManifoldVertices).toBe(faults.size);
    expect(faults.size).toBeGreaterThan(0);
    expect([...singularVertices(mesh)].filter((vertex) => !faults.has(vertex))).toEqual([]);
  });

  it('keeps its marked facets, in their order', async () => {
    const bare = noisyMesh('tetrahedra', 6, 3, 2);
    const facets = cellsOf(bare).flatMap((cell, i) => (i % 40 === 0 ? [cell.slice(1)] : []));
    const input = { ...bare, cells: [createBlock('triangle', facets.flat()), ...bare.cells] };
    const { mesh } = await repairInChunks(input, { insert: false });
    expect(singularVertices(mesh).size).toBe(0);
    expect(mesh.vertexAttributes).toEqual([]);
    expect(mesh.cells.map(({ indices }) => indices)).toEqual(
      input.cells.map(({ indices }) => indices),
    );
  });

  it('is mended where long edges cross every cut', async () => {
    // Pixels, with a fan of triangles from their lower edge to one far vertex.
    const square = pixels(24);
    const fan = Array.from({ length: 24 }, (_, x) => [x + 1, x, 625]).flat();
    const triangles = createBlock('triangle', [...square.cells[0].indices, ...fan]);
    const plain = createMesh([...square.positions, 12, -5, 0], [triangles]);
    const input = labelled(plain, ([x, y]) => Number(y < 0 && Math.floor(x) % 4 === 0));
    expectSound(input, await repairInChunks(input));
  });

  it('may have cells without area', () => {
    const board = checkerboard();
    const flat = { ...board, positions: board.positions.map((x, at) => (at % 3 === 1 ? 0 : x)) };
    const { mesh, report } = repair(flat);
    expect([singularVertices(mesh).size, report.fillingCells]).toEqual([0, 0]);
  });
});
