import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createAttribute, createBlock, createMesh, findAttribute } from '@meshpipe/core';
import {
  CELL_TYPES,
  SOLID_FACES,
  blockLength,
  numberRange,
  reverseCells,
} from '@meshpipe/core/internal';
import { boundaryMesh } from '@meshpipe/incidence';
import { boundary } from '@meshpipe/incidence/stream';
import {
  contentOf,
  grid,
  pointsOf,
  rowsOf,
  seededRandom,
  torus,
} from '../../../test/support/meshes.js';
import { starvedEngine, throughStages, tiny } from '../../../test/support/streams.js';
import {
  SIX_TETRAHEDRA,
  determinant,
  enclosedVolume,
  jumbled,
  lattice,
  tetraBox,
  tetraMesh,
} from '../../../test/support/volumes.js';

const HEXAHEDRON = [0, 1, 3, 2, 4, 5, 7, 6];
const pick = (values, places) => places.map((place) => values[place]);
const nameOf = (vertices) => [...vertices].sort((a, b) => a - b).join();
const labelled = (block, labels) => ({
  ...block,
  cellAttributes: [createAttribute('label', 1, Int32Array.from(labels))],
});

/** Each cell as its type, its vertices, the points of its corners and its attributes. */
function cellsOf(mesh) {
  const points = pointsOf(mesh);
  return mesh.cells.flatMap(({ type, indices, offsets, cellAttributes }) => {
    const rows = offsets
      ? [...offsets.slice(1)].map((end, i) => [...indices.slice(offsets[i], end)])
      : rowsOf(indices, CELL_TYPES[type].corners);
    return rows.map((vertices, i) => ({
      type,
      vertices,
      points: pick(
        points,
        vertices.slice(0, CELL_TYPES[CELL_TYPES[type].linear].corners || undefined),
      ),
      ...Object.fromEntries(cellAttributes.map(({ name, values }) => [name, values[i]])),
    }));
  });
}

const volumeOf = (mesh) => enclosedVolume(cellsOf(mesh).map(({ points }) => points));

/** Every edge is run as often one way as the other. */
function isClosed(mesh) {
  const edges = cellsOf(mesh).flatMap(({ points }) => points.map((p, i) => [p, points.at(i - 1)]));
  const spell = (all) =>
    all
      .map((edge) => edge.join(' '))
      .sort()
      .join('\n');
  return spell(edges) === spell(edges.map((edge) => edge.toReversed()));
}

/** As a reader gives them: a stream without numbers would count in its own order. */
function withCellNumbers(mesh) {
  let count = 0;
  const numbered = (block) => ({
    ...block,
    cellNumbers: numberRange(count, (count += blockLength(block))),
  });
  return { ...mesh, cells: mesh.cells.map(numbered) };
}

/** The kernel's result, once the stage has given the same in the smallest chunks. */
async function inBothWays(input, options = {}, stageOptions = tiny) {
  const whole = boundaryMesh(input, options);
  const mesh = withCellNumbers({
    ...input,
    vertexNumbers: numberRange(0, input.positions.length / 3),
  });
  let report;
  const stage = boundary({
    ...options,
    ...stageOptions,
    onWarning: () => {},
    onReport: (one) => (report = one),
  });
  expect(contentOf(await throughStages(mesh, stage))).toEqual(contentOf(whole.mesh));
  expect(report).toEqual(whole.report);
  return whole;
}

function polyhedra(cells) {
  const offsets = cells.reduce((all, faces) => [...all, all.at(-1) + faces.flat().length], [0]);
  const flags = cells.flatMap((faces) =>
    faces.flatMap((face, f) => face.map((_, i) => +(f > 0 && i === 0))),
  );
  return {
    ...createBlock('polyhedron', cells.flat(2), offsets),
    loopStarts: Uint8Array.from(flags),
  };
}

describe('solids', () => {
  test('any tetrahedra give the faces that a plain count finds, with maps, labels and shells', () =>
    fc.assert(
      fc.asyncProperty(
        fc.nat(1e6),
        fc.constantFrom(0.4, 0.9, 1),
        fc.boolean(),
        async (seed, share, interfaces) => {
          const { positions, cells } = jumbled(tetraBox([6, 5, 5]), seed, share);
          const tetrahedra = rowsOf(cells[0].indices, 4);
          const random = seededRandom(seed);
          const labels = tetrahedra.map(() => 1 + Math.floor(1.2 * random()));
          const users = new Map();
          tetrahedra.forEach((cell, i) => {
            for (const face of SOLID_FACES.tetra.map((places) => nameOf(pick(cell, places)))) {
              users.set(face, [...(users.get(face) ?? []), labels[i]]);
            }
          });
          const marked = [...users.keys()].filter(() => random() < 0.05);
          const marks = createBlock(
            'triangle',
            marked.flatMap((face) => face.split(',').map(Number)),
          );
          const input = createMesh(positions, [
            labelled(
              marks,
              marked.map((_, i) => 10 + i),
            ),
            labelled(cells[0], labels),
          ]);

          const { mesh, report } = await inBothWays(input, {
            interfaces,
            shells: !interfaces,
            maps: true,
          });
          const wanted = [...users].filter(
            ([, [a, b]]) => b === undefined || (interfaces && a !== b),
          );
          const parentVertex = findAttribute(mesh.vertexAttributes, 'parentVertex').values;
          const points = pointsOf(input);
          const faces = cellsOf(mesh).map((face) => {
            const name = nameOf(pick(parentVertex, face.vertices));
            const parent = tetrahedra[face.parentCell - marked.length];
            const behind = parent.find(
              (vertex) => !SOLID_FACES.tetra[face.parentFace].some((k) => parent[k] === vertex),
            );
            const isMapped = nameOf(parent.filter((vertex) => vertex !== behind)) === name;
            const isOutward = determinant(...face.points, points[behind]) < 0;
            return [
              name,
              face.label,
              face.parentLabel,
              face.neighborLabel ?? face.parentLabel,
              isMapped && isOutward,
            ].join(' ');
          });
          const labelOf = (name) => (marked.includes(name) ? 10 + marked.indexOf(name) : 0);
          expect(faces.sort()).toEqual(
            wanted
              .map(([name, sides]) =>
                [name, labelOf(name), Math.min(...sides), Math.max(...sides), true].join(' '),
              )
              .sort(),
          );
          expect(report.turnedCells).toBe(
            tetrahedra.filter((cell) => determinant(...pick(points, cell)) < 0).length,
          );
          expect(report.markedFaces).toBe(wanted.filter(([name]) => labelOf(name)).length);
          expect(report.markedFaces + report.droppedCells).toBe(marked.length);
        },
      ),
      { seed: 5, numRuns: 5 },
    ));

  test('hexahedra, pyramids and polyhedra meet, however they and their faces are turned', async () => {
    const { points, cubes } = lattice([7, 6, 6]);
    const hexahedra = cubes.map((cube) => pick(cube, HEXAHEDRON));
    const facesOf = (cell) => SOLID_FACES.hexahedron.map((face) => pick(cell, face));
    const share = (rest) => hexahedra.filter((_, i) => i % 3 === rest);
    const pyramids = share(1).flatMap((cell) => {
      const center =
        points.push(...points.slice(3 * cell[0], 3 * cell[0] + 3).map((x) => x + 0.5)) / 3 - 1;
      return facesOf(cell).flatMap((face) => [...face, center]);
    });
    const twisted = share(2).map((cell, i) =>
      facesOf(cell).map((face, f) => ((i >> f) & 1 ? face.reverse() : face)),
    );
    const blocks = [
      createBlock('hexahedron', share(0).flat()),
      createBlock('pyramid', pyramids),
      polyhedra(twisted),
    ];
    const { mesh, report } = await inBothWays(
      createMesh(points, blocks),
      {},
      { chunkSize: 256, engine: starvedEngine() },
    );
    expect([volumeOf(mesh), isClosed(mesh), report.boundaryFaces]).toEqual([252, true, 240]);
    expect(report.turnedCells).toBe(6 * 84 + 42);
  });

  test('a hexahedron that is collapsed to a wedge meets a tetrahedron in a triangle', () => {
    const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 6, 1, 0, 6, 0, 1, 6, 0, 0, 12];
    const { mesh } = boundaryMesh(
      createMesh(points, [
        createBlock('tetra', [3, 4, 5, 6, 3, 4, 5, 5]),
        createBlock('hexahedron', [0, 1, 2, 2, 3, 4, 5, 5]),
      ]),
    );
    expect([cellsOf(mesh).length, volumeOf(mesh), isClosed(mesh)]).toEqual([7, 4, true]);
  });

  // The corners, then the pairs whose middles are nodes, then the faces whose centres are.
  const CUBE = '000 400 440 040 004 404 444 044';
  const CUBE_EDGES = '01 12 23 30 45 56 67 74 04 15 26 37';
  const WEDGE = ['000 040 400 004 044 404', '01 12 20 34 45 53 03 14 25'];
  const PYRAMID = ['000 400 440 040 226', '01 12 23 30 04 14 24 34'];
  test.each([
    ['tetra10', '000 600 040 004', '01 12 20 03 13 23', 16, 10],
    ['hexahedron20', CUBE, CUBE_EDGES, 64, 20],
    ['hexahedron27', CUBE, `${CUBE_EDGES} 0374 1265 0154 3267 0123 4567 06`, 64, 26],
    ['wedge15', ...WEDGE, 32, 15],
    ['wedge18', WEDGE[0], `${WEDGE[1]} 0143 1254 2035`, 32, 18],
    ['pyramid13', ...PYRAMID, 32, 13],
    ['pyramid14', PYRAMID[0], `${PYRAMID[1]} 0123`, 32, 14],
  ])('a %s has second-order faces', (type, corners, means, volume, nodeCount) => {
    const digits = (text) => text.split(' ').map((word) => [...word].map(Number));
    const meanOf = (points) =>
      [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[k], 0) / points.length);
    const nodes = [
      ...digits(corners),
      ...digits(means).map((some) => meanOf(pick(digits(corners), some))),
    ];
    const block = createBlock(type, [...nodes.keys()]);
    for (const [turnedCells, cell] of [block, reverseCells(block)].entries()) {
      const { mesh, report } = boundaryMesh(createMesh(nodes.flat(), [cell]));
      expect([volumeOf(mesh), mesh.positions.length / 3, report.turnedCells]).toEqual([
        volume,
        nodeCount,
        turnedCells,
      ]);
      for (const { vertices, points } of cellsOf(mesh)) {
        const middles = points.map((point, i) => meanOf([point, points[(i + 1) % points.length]]));
        expect(pick(pointsOf(mesh), vertices)).toEqual(
          [...points, ...middles, meanOf(points)].slice(0, vertices.length),
        );
      }
    }
  });

  test('cells with no volume are turned like their neighbours, also from another chunk', async () => {
    const box = tetraBox([6, 6, 8]);
    const positions = box.positions.map((x, i) => (i % 3 === 2 ? Math.max(x, 5) : x));
    const { mesh } = await inBothWays(jumbled({ ...box, positions }, 3), { maps: true });
    expect([volumeOf(mesh), isClosed(mesh)]).toEqual([108, true]);
  });

  test('a face of three cells is refused, whichever chunks they are in', async () => {
    const { positions, cells } = tetraBox([6, 5, 5]);
    const tetrahedra = rowsOf(cells[0].indices, 4);
    const mesh = tetraMesh(
      [...positions, 9, 9, 9],
      [[positions.length / 3, ...tetrahedra[6].slice(0, 2), tetrahedra[6][3]], ...tetrahedra],
    );
    const message = 'the face at (1, 0, 0), (2, 0, 0), (2, 1, 1) is shared by three cells';
    expect(() => boundaryMesh(mesh)).toThrow(message);
    await expect(throughStages(mesh, boundary(tiny))).rejects.toThrow(message);
  });

  test('shells tell cavities, even one that touches another', async () => {
    const holes = ['1,1,1', '2,2,2'];
    const input = tetraBox([12, 4, 4], (x, y, z) => x !== 9 && !holes.includes([x, y, z].join()));
    const { mesh, report } = await inBothWays(input, { shells: true });
    const faces = cellsOf(mesh);
    const volumeOfShell = (shell) =>
      enclosedVolume(faces.filter((face) => face.shell === shell).map(({ points }) => points));
    expect([1, 2, -1, -2].map(volumeOfShell)).toEqual([144, 32, -1, -1]);
    expect(report).toMatchObject({ outerShells: 2, cavities: 2 });
    expect([mesh.vertexAttributes, mesh.cells[0].cellAttributes.length]).toEqual([[], 1]);
  });

  test('a quad that meets two triangles is a crack, which counts as a cavity', async () => {
    const { points, cubes } = lattice([5, 4, 4]);
    const hexahedra = cubes.filter((_, i) => i !== 26).flatMap((cube) => pick(cube, HEXAHEDRON));
    const tetrahedra = SIX_TETRAHEDRA.flatMap((cell) => pick(cubes[26], cell));
    const positions = points.map((x) => 0.1 * x + 0.7);
    const blocks = [createBlock('tetra', tetrahedra), createBlock('hexahedron', hexahedra)];
    const { report } = await inBothWays(createMesh(positions, blocks), { shells: true });
    expect(report).toMatchObject({ boundaryFaces: 112 + 18, outerShells: 1, cavities: 1 });
  });

  test("attributes and the names of labels follow, and a mark's values prevail", () => {
    const withHeat = (block, heat) => ({
      ...block,
      cellAttributes: [...block.cellAttributes, createAttribute('heat', 1, Float32Array.of(heat))],
    });
    const solid = withHeat(labelled(createBlock('tetra', [0, 2, 1, 3]), [1]), 5);
    solid.cornerAttributes = [createAttribute('vertex', 1, Uint8Array.of(0, 2, 1, 3))];
    const mark = withHeat(labelled(createBlock('triangle', [0, 1, 2]), [1]), 7);
    const names = [3, 2, 1].map((dimension) => ({
      attribute: 'label',
      value: 1,
      name: `${dimension}D`,
      dimension,
    }));
    const { mesh } = boundaryMesh(
      {
        ...createMesh(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1), [mark, solid]),
        metadata: { units: 'mm', labels: names },
      },
      { maps: true },
    );
    expect(
      cellsOf(mesh)
        .map(({ label, heat }) => `${label} ${heat}`)
        .sort(),
    ).toEqual(['0 5', '0 5', '0 5', '1 7']);
    const [{ indices, cornerAttributes }] = mesh.cells;
    expect([...cornerAttributes[0].values]).toEqual(
      pick(mesh.vertexAttributes[0].values, [...indices]),
    );
    expect(mesh.positions).toBeInstanceOf(Float32Array);
    expect(mesh.metadata).toEqual({
      units: 'mm',
      labels: [{ attribute: 'parentLabel', value: 1, name: '3D' }, names[1]],
    });
  });
});

describe('lower dimensions', () => {
  /** By the shoelace formula. */
  const areaInside = (lines) =>
    lines.reduce((sum, { points: [a, b] }) => sum + a[0] * b[1] - a[1] * b[0], 0) / 2;

  test('a surface gives its border, the way its faces run, and the lines between labels', async () => {
    const { positions, cells } = grid(16);
    const labels = rowsOf(cells[0].indices, 3).map(
      (cell) => +cell.some((v) => positions[3 * v] > positions.at(-3) / 2),
    );
    const input = createMesh(positions, [labelled(cells[0], labels)]);
    const { mesh, report } = await inBothWays(input, { interfaces: true });
    expect(report).toMatchObject({ boundaryFaces: 64, interfaceFaces: 16 });
    const border = cellsOf(mesh).filter((line) => line.parentLabel === line.neighborLabel);
    expect(areaInside(border)).toBeCloseTo(positions.at(-3) ** 2);
  });

  test('a ring of a polygon is a border, and an edge of three faces is not', () => {
    const points = [0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, 0, 1, 2, 0, 2, 1, 0];
    const ring = {
      ...createBlock('polygon', [0, 1, 2, 3, 4, 5], [0, 6]),
      loopStarts: Uint8Array.of(0, 0, 0, 1, 0, 0),
    };
    expect(areaInside(cellsOf(boundaryMesh(createMesh(points, [ring])).mesh))).toBe(7.5);
    const fins = createBlock('triangle', [0, 1, 2, 0, 1, 3, 0, 1, 4]);
    expect(boundaryMesh(createMesh(points, [fins])).report.boundaryFaces).toBe(6);
    const curved = boundaryMesh(
      createMesh(points, [createBlock('triangle6', [0, 1, 2, 3, 4, 5])]),
    ).mesh;
    expect(
      cellsOf(curved).map(({ type, vertices }) => [type, pointsOf(curved)[vertices[2]]]),
    ).toEqual(rowsOf(Float64Array.from(points.slice(9)), 3).map((middle) => ['line3', middle]));
  });

  test('lines give their ends', async () => {
    const points = Array.from({ length: 601 }, (_, i) => [i, 0, 0]);
    const lines = [...points.slice(2).flatMap((_, i) => [i, i + 1]), 300, 600];
    const { mesh } = await inBothWays(createMesh(points.flat(), [createBlock('line', lines)]));
    expect(cellsOf(mesh).map(({ type, points }) => `${type} ${points[0][0]}`)).toEqual([
      'vertex 0',
      'vertex 599',
      'vertex 600',
    ]);
  });

  test('chunks with only faces do not hide the solids after them', async () => {
    const { positions, cells } = grid(16);
    const first = positions.length / 3;
    const solid = createBlock(
      'tetra',
      [0, 1, 2, 3].map((k) => first + k),
    );
    const input = createMesh(
      [...positions, 99, 99, 0, 100, 99, 0, 99, 100, 0, 99, 99, 1],
      [...cells, solid],
    );
    expect((await inBothWays(input)).report).toMatchObject({ boundaryFaces: 4, droppedCells: 512 });
  });

  test.each([
    ['nothing', createMesh(), { shells: true }],
    ['a cloud', createMesh([0, 0, 0]), { maps: true }],
    ['a closed surface', torus(12), {}],
  ])('%s has no boundary', async (_, mesh, options) => {
    expect((await inBothWays(mesh, options)).mesh.positions).toHaveLength(0);
  });

  test('shells need solids and no interfaces', () => {
    expect(() => boundaryMesh(grid(1), { shells: true })).toThrow('needs a volume mesh');
    expect(() => boundary({ shells: true, interfaces: true })).toThrow('choose one');
  });
});
