import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { boundaryMesh } from '@meshpipe/incidence';
import { brepMesh } from '@meshpipe/topology';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomMesh, seededRandom, shuffled } from '../../../test/support/meshes.js';
import { facetsOf, meshOfFacets, miswound } from '../../../test/support/solids.js';
import { SIX_TETRAHEDRA, lattice, tetraBox } from '../../../test/support/volumes.js';
import { bothWays, countsOf, square } from './brep-support.js';

const seeds = (numRuns, check) =>
  fc.assert(fc.asyncProperty(fc.integer({ min: 1, max: 1e6 }), check), { numRuns });
const ascending = (a, b) => a - b;

/** The lattice points of a cube, from `least` up to `end`. */
function pointsIn(least, end) {
  const size = end - least;
  const digit = (k, axis) => least + (Math.floor(k / size ** axis) % size);
  return Array.from({ length: size ** 3 }, (_, k) => [0, 1, 2].map((axis) => digit(k, axis)));
}

/** The sets of voxels that `isJoined(voxel, axis)` connects, each with the one below it. */
function floodVoxels(voxels, isJoined) {
  const setOf = new Map(voxels.map((voxel) => [`${voxel}`, [voxel]]));
  for (const voxel of voxels) {
    for (const axis of [0, 1, 2]) {
      const below = voxel.with(axis, voxel[axis] - 1);
      const [to, from] = [setOf.get(`${below}`), setOf.get(`${voxel}`)];
      if (!to || to === from || !isJoined(voxel, axis, below)) continue;
      for (const member of from) setOf.set(`${member}`, to);
      to.push(...from);
    }
  }
  return [...new Set(setOf.values())];
}

/** What holds of any report. */
function checkInvariants({ vertices, edges, loops, faces, shells }) {
  const sides = shells.flatMap((shell) => shell.faces).sort(ascending);
  expect(sides).toEqual(faces.flatMap(({ id }) => [id, -id]).sort(ascending));
  const facesOfEdge = edges.map(() => []);
  const endsOf = (use) =>
    use > 0 ? edges[use - 1].vertices : edges[-use - 1].vertices.toReversed();
  for (const { face, walks } of loops) {
    for (const walk of walks) {
      for (const use of walk) facesOfEdge[Math.abs(use) - 1].push(face);
      const arrivals = walk.map((_, k) => endsOf(walk.at(k - 1))[1]);
      expect(walk.map((use) => endsOf(use)[0])).toEqual(arrivals);
    }
  }
  expect(facesOfEdge).toEqual(edges.map((edge) => edge.faces.toSorted(ascending)));
  expect(new Set(edges.flatMap((edge) => edge.vertices)).size).toBe(vertices.length);
  for (const { genus = 0, crossCaps = 1 } of shells) {
    expect(Number.isInteger(genus) && genus >= 0 && crossCaps >= 1).toBe(true);
  }
}

/** An edge has a use for each triangle on each of its segments. */
function checkUses({ mesh, report }) {
  const [, lines, triangles] = mesh.cells;
  const counts = new Map();
  const keyOf = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
  triangles.indices.forEach((vertex, at) => {
    const key = keyOf(vertex, triangles.indices[at % 3 === 2 ? at - 2 : at + 1]);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  });
  const ids = [...lines.cellAttributes[0].values];
  expect(ids.map((id) => report.edges[id - 1].faces.length)).toEqual(
    ids.map((_, i) => counts.get(keyOf(lines.indices[2 * i], lines.indices[2 * i + 1]))),
  );
}

test('the regions among random squares are the rooms that a flood finds', () =>
  seeds(8, async (seed) => {
    const random = seededRandom(seed);
    const share = 0.4 + 0.5 * random();
    const walls = pointsIn(0, 4).flatMap((corner) => [0, 1, 2].map((axis) => [corner, axis]));
    const chosen = walls.filter(() => random() < share);
    const names = new Set(chosen.map(String));
    const rooms = floodVoxels(pointsIn(-1, 5), (voxel, axis) => !names.has(`${[voxel, axis]}`));
    const facetsAt = (n) => chosen.flatMap(([corner, axis]) => square(corner, axis, n));

    const result = await bothWays(meshOfFacets(miswound(shuffled(facetsAt(2), seed), 0.5, seed)));
    const { report } = result;
    const volumes = report.regions.map(({ volume }) => Math.round(volume * 1e9) / 1e9);
    expect(volumes.sort(ascending)).toEqual(
      rooms
        .slice(1)
        .map((room) => room.length)
        .sort(ascending),
    );
    expect(report.triangles).toBe(8 * chosen.length);
    expect(brepMesh(meshOfFacets(facetsAt(1))).report.counts).toEqual(report.counts);
    checkInvariants(report);
    checkUses(result);
  }));

test('tangled faces give the same in any chunks', () =>
  seeds(4, async (seed) => {
    const { positions, cells } = randomMesh(seed, 150, 700, ['triangle']);
    const numbers = (count) => Float64Array.from(Array(count).keys());
    const block = { ...createBlock('triangle', cells[0].indices), cellNumbers: numbers(700) };
    // Only their numbers tell coincident vertices apart.
    const mesh = { ...createMesh(positions, [block]), vertexNumbers: numbers(150) };
    checkUses(await bothWays(mesh, { creaseAngle: 120, cornerAngle: 120 }));
  }));

function labelled(mesh, perVoxel, labels) {
  const values = Int32Array.from(labels.flatMap((label) => Array(perVoxel).fill(label)));
  const cells = [{ ...mesh.cells[0], cellAttributes: [createAttribute('label', 1, values)] }];
  return { ...mesh, cells };
}

/** Tetrahedra in the voxels for which `labelOf` gives a label. */
function labelledTetrahedra(size, labelOf) {
  const mesh = tetraBox([size, size, size], (...voxel) => labelOf(voxel) !== undefined);
  const { positions, cells } = mesh;
  const voxelOf = (corners) =>
    [0, 1, 2].map((axis) => Math.min(...corners.map((vertex) => positions[3 * vertex + axis])));
  const { indices } = cells[0];
  const labels = Array.from({ length: indices.length / 4 }, (_, cell) =>
    labelOf(voxelOf([...indices.subarray(4 * cell, 4 * cell + 4)])),
  );
  return labelled(mesh, 1, labels);
}

test('the regions of labelled solids are the connected pieces of each material', () =>
  seeds(5, async (seed) => {
    const random = seededRandom(seed);
    const pick = () => [undefined, 0, 1, 1, 1, 5][Math.floor(6 * random())];
    const labels = new Map(pointsIn(0, 5).map((voxel) => [`${voxel}`, pick()]));
    const labelOf = (voxel) => labels.get(`${voxel}`);
    const pieces = floodVoxels(pointsIn(-1, 6), (a, _, b) => labelOf(a) === labelOf(b));
    const spelled = pieces.slice(1).map((piece) => `${labelOf(piece[0])}: ${piece.length}`);
    const mesh = labelledTetrahedra(5, labelOf);

    const { report } = await bothWays(mesh);
    const found = report.regions.map(({ label, volume }) => `${label}: ${Math.round(volume)}`);
    expect(found.sort()).toEqual(spelled.filter((one) => !one.startsWith('undefined')).sort());
    expect(report.mixedShells).toBe(0);
    checkInvariants(report);
    // Geometry cannot tell the cavities from the materials.
    expect(brepMesh(mesh, { regions: 'geometry' }).report.counts.regions).toBe(spelled.length);
    const { mesh: surface } = boundaryMesh(mesh, { interfaces: true });
    expect(brepMesh(surface).report).toEqual(report);
  }));

test('a quad against two triangles is inside, as in the same mesh of tetrahedra alone', () =>
  seeds(3, async (seed) => {
    const random = seededRandom(seed);
    const { points, cubes } = lattice([6, 6, 6]);
    const voxels = cubes.map((cube) => ({ cube, label: +(random() < 0.2), isHex: random() < 0.5 }));
    function meshOf(isHex) {
      const blockOf = (type, cells, chosen) => ({
        ...createBlock(
          type,
          chosen.flatMap(({ cube }) => cells.flat().map((bits) => cube[bits])),
        ),
        cellAttributes: [
          createAttribute(
            'label',
            1,
            Int32Array.from(chosen.flatMap((one) => cells.map(() => one.label))),
          ),
        ],
      });
      const tetrahedra = blockOf(
        'tetra',
        SIX_TETRAHEDRA,
        voxels.filter((one) => !isHex(one)),
      );
      const hexahedra = blockOf('hexahedron', [[0, 1, 3, 2, 4, 5, 7, 6]], voxels.filter(isHex));
      return createMesh(
        points,
        [tetrahedra, hexahedra].filter(({ indices }) => indices.length),
      );
    }
    const { report, warnings } = await bothWays(meshOf(({ isHex }) => isHex));
    const expected = brepMesh(meshOf(() => false)).report;
    const spell = ({ regions }) => regions.map((one) => [one.label, Math.round(one.volume)]).sort();
    expect([report.counts, spell(report), warnings]).toEqual([
      expected.counts,
      spell(expected),
      [],
    ]);
  }));

test('three nested blocks, and a surface that names their materials from either side', async () => {
  const depthOf = (voxel) => 1 + Math.min(...voxel.map((x) => Math.min(x, 5 - x)));
  const labels = [{ attribute: 'label', value: 3, name: 'core', dimension: 3 }];
  const mesh = { ...labelledTetrahedra(6, depthOf), metadata: { labels } };
  const { report } = await bothWays(mesh);
  expect(countsOf(report)).toEqual([24, 36, 18, 18, 3]);
  const regions = [
    { label: 1, depth: 1, volume: 152 },
    { label: 2, depth: 2, volume: 56 },
    { label: 3, depth: 3, volume: 8 },
  ];
  expect(report.regions).toMatchObject(regions);
  expect(report.regions[2].name).toBe('core');

  const { mesh: skin } = boundaryMesh(mesh, { interfaces: true });
  const [backs, fronts] = skin.cells[0].cellAttributes.slice(-2).map(({ values }) => values);
  const isTurned = (i) => i % 3 === 0 && backs[i] !== fronts[i];
  const surface = meshOfFacets(facetsOf(skin).map((one, i) => (isTurned(i) ? one.reverse() : one)));
  const cellAttributes = [
    createAttribute(
      'in',
      1,
      backs.map((back, i) => (isTurned(i) ? fronts[i] : back)),
    ),
    createAttribute(
      'out',
      1,
      fronts.map((front, i) => (isTurned(i) ? backs[i] : front)),
    ),
  ];
  const named = { ...surface, cells: [{ ...surface.cells[0], cellAttributes }] };
  const options = { materials: ['in', 'out'] };
  const first = await bothWays(named, options);
  expect([first.report.counts, first.report.regions]).toMatchObject([report.counts, regions]);
  expect(brepMesh(first.mesh, options).report.regions).toMatchObject(regions);
});

test('hexahedra of one material have no interface, however they are turned', async () => {
  const n = 7;
  const vertexAt = ([x, y, z]) => x + (n + 1) * (y + (n + 1) * z);
  // prettier-ignore
  const ring = [[0, 0], [1, 0], [1, 1], [0, 1]];
  const voxels = pointsIn(0, n);
  const corners = voxels.flatMap(([x, y, z], cell) =>
    [0, 1].flatMap((up) =>
      ring.map((_, k) => ring[(k + cell) % 4]).map(([i, j]) => vertexAt([x + i, y + j, z + up])),
    ),
  );
  const block = createMesh(pointsIn(0, n + 1).flat(), [createBlock('hexahedron', corners)]);
  expect(countsOf((await bothWays(block)).report)).toEqual([8, 12, 6, 6, 1]);
  const halves = labelled(
    block,
    1,
    voxels.map(([x]) => (x < 3 ? 1 : 2)),
  );
  expect(countsOf((await bothWays(halves)).report)).toEqual([12, 20, 11, 11, 2]);
});
