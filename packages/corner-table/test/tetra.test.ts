import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createMesh } from '@meshpipe/core';
import * as tables from '@meshpipe/corner-table';
import { buildTetraVot } from '@meshpipe/corner-table/internal';
import { pointsOf, rowsOf } from '../../../test/support/meshes.js';
import {
  determinant,
  enclosedVolume,
  jumbled,
  tetraBox,
  tetraMesh,
} from '../../../test/support/volumes.js';

const { NO_WEDGE, createTetraTable, startCorner, endCorner, nextWedge, previousWedge } = tables;
const FORMS = ['vot', 'svot', 'sot'];
const BUILDERS = ['all-pairs', 'tuple-sort', 'bin-sort', 'hash-sort', 'bbin-sort'];

const upTo = (count) => [...Array(count).keys()];
const ascending = (values) => [...values].sort((a, b) => a - b);
const cornersOf = (table) => upTo(4 * table.tetraCount);
const wedgesOf = (table) =>
  cornersOf(table).flatMap((corner) =>
    [1, 2, 3].map((k) => tables.wedgeBetween(corner, corner ^ k)),
  );
const edgeOf = (table, wedge) =>
  `${table.vertex(startCorner(wedge))} ${table.vertex(endCorner(wedge))}`;
const anyPoints = (count) => upTo(count).flatMap((i) => [i, i ** 2, i ** 3]);

/** Whole boxes and sparse ones, whose tetrahedra touch at edges and vertices. */
const anyVolume = fc
  .tuple(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom(0.1, 0.3, 0.6, 0.9, 1))
  .map(([seed, share]) => jumbled(tetraBox([3, 2, 2]), seed, share));
const forAnyVolume = (check) => fc.assert(fc.property(anyVolume, check), { seed: 7, numRuns: 15 });

function plainOpposites(indices) {
  const faceOf = (corner) => ascending([1, 2, 3].map((k) => indices[corner ^ k])).join();
  const faces = upTo(indices.length).map(faceOf);
  return faces.map((face, c) => faces.indexOf(face) + faces.lastIndexOf(face) - c);
}

/** Each form holds the mesh, right-handed, and knows the star of each vertex. */
function checkForms(mesh) {
  const { indices } = mesh.cells[0];
  const points = pointsOf(mesh);
  for (const form of FORMS) {
    const { table, vertexSources, cellSources, cornerSources } = createTetraTable(mesh, { form });
    const corners = cornersOf(table);
    const vertices = corners.map((corner) => table.vertex(corner));
    expect(ascending(vertexSources)).toEqual(upTo(points.length));
    expect(ascending(cornerSources)).toEqual(corners);
    expect(corners.map((c) => cornerSources[c] >> 2)).toEqual(
      corners.map((c) => cellSources[c >> 2]),
    );
    const sources = vertices.map((vertex) => vertexSources[vertex]);
    expect(sources).toEqual(corners.map((corner) => indices[cornerSources[corner]]));
    expect(corners.map((corner) => table.opposite(corner))).toEqual(plainOpposites(vertices));
    const volumes = rowsOf(Uint32Array.from(sources), 4).map((cell) =>
      determinant(...cell.map((v) => points[v])),
    );
    expect(volumes.filter((volume) => volume <= 0)).toEqual([]);
    expect(points.map((_, v) => ascending(tables.vertexStar(table, v)))).toEqual(
      points.map((_, v) => corners.filter((corner) => vertices[corner] === v)),
    );
  }
}

describe('the opposites', () => {
  test.each(BUILDERS)("%s gives the paper's example, and what a plain search gives", (builder) => {
    const pair = Uint32Array.of(0, 1, 2, 3, 4, 1, 3, 2);
    const { opposites } = buildTetraVot(createMesh(anyPoints(5)), pair, builder);
    expect([...opposites]).toEqual([4, 1, 2, 3, 0, 5, 6, 7]);
    forAnyVolume((mesh) => {
      const { indices } = mesh.cells[0];
      expect([...buildTetraVot(mesh, indices, builder).opposites]).toEqual(plainOpposites(indices));
    });
  });

  test.each(BUILDERS)(
    '%s tells apart faces whose vertices would overflow one number',
    (builder) => {
      const [a, b] = [399_998, 399_999];
      const indices = Uint32Array.of(a, b, a - 1, 0, a, b, a - 2, 1, b, a, a - 1, 2);
      const { opposites } = buildTetraVot(
        createMesh(new Float32Array(1_200_000)),
        indices,
        builder,
      );
      expect([...opposites]).toEqual(plainOpposites(indices));
    },
  );

  test.each(BUILDERS)('%s names a face of three cells', (builder) => {
    const mesh = tetraMesh(anyPoints(6), [
      [0, 1, 2, 3],
      [4, 2, 1, 0],
      [1, 5, 0, 2],
    ]);
    expect(() => createTetraTable(mesh, { builder })).toThrow(
      'the face at (0, 0, 0), (1, 1, 1), (2, 4, 8) is shared by three cells',
    );
  });

  test('bad cells and options are refused', () => {
    expect(() => createTetraTable(tetraMesh(anyPoints(3), [[0, 1, 2, 1]]))).toThrow(
      'a vertex twice',
    );
    expect(() => createTetraTable(tetraMesh(anyPoints(3), [[0, 1, 2, 3]]))).toThrow(
      'uses vertex 3',
    );
    expect(() => createTetraTable(createMesh(), { form: 'x' })).toThrow('one of vot, svot, sot');
    // Each step round this ring turns a cell over, and there are nine.
    const ring = upTo(9).map((i) => upTo(4).map((k) => (i + k) % 9));
    const twisted = ring.map((cell, i) => (i > 5 ? cell.map((v) => (v < 2 ? 1 - v : v)) : cell));
    const orientable = [ring, twisted].map((cells) => {
      try {
        return createTetraTable(tetraMesh(anyPoints(9), cells)).table.tetraCount === 9;
      } catch (error) {
        expect(error.message).toMatch('cannot be oriented');
        return false;
      }
    });
    expect(orientable.sort()).toEqual([false, true]);
  });
});

describe('the forms', () => {
  test('hold any tetrahedra', () => forAnyVolume(checkForms));

  test.each([
    ['no tetrahedron', tetraMesh(anyPoints(2), [])],
    ['one tetrahedron', tetraMesh(anyPoints(4), [[0, 1, 2, 3]])],
    [
      'two at a vertex',
      tetraMesh(anyPoints(7), [
        [0, 1, 2, 3],
        [3, 4, 5, 6],
      ]),
    ],
    [
      'two at an edge, and an unused vertex',
      tetraMesh(anyPoints(7), [
        [1, 2, 3, 4],
        [3, 4, 5, 6],
      ]),
    ],
    ['a slab', tetraBox([3, 3, 1])],
    ['a thick box', jumbled(tetraBox([3, 3, 3]), 1)],
    ['two thick boxes', tetraBox([7, 3, 3], (x) => x !== 3)],
  ])('hold %s', (_, mesh) => checkForms(mesh));

  test('a thick mesh keeps its vertices, and vertex v is at corner 4v', () => {
    const mesh = jumbled(
      tetraBox([7, 3, 3], (x) => x !== 3),
      2,
    );
    const { table, vertexSources } = createTetraTable(mesh, { form: 'svot' });
    const vertices = upTo(table.vertexCount);
    expect([...vertexSources]).toEqual(vertices);
    expect(vertices.map((v) => table.vertex(4 * v))).toEqual(vertices);
    expect(table.byteLength).toBe(32 * table.tetraCount);
  });

  test('two thin components put their seeds first', () => {
    const { table } = createTetraTable(
      tetraBox([3, 1, 1], (x) => x !== 1),
      { form: 'svot' },
    );
    expect(upTo(16).map((v) => table.cornerOf(v))).toEqual(
      upTo(16).map((v) => (v < 8 ? v : 4 * (v - 6))),
    );
  });

  test('a sliver that is inside out follows its neighbours', () => {
    const mesh = tetraBox([2, 2, 2]);
    mesh.positions[3 * 13] = 2.01;
    expect(createTetraTable(mesh).turnedCells).toBe(0);
    const mirrored = { ...mesh, positions: mesh.positions.map((x) => -x) };
    expect(createTetraTable(mirrored).turnedCells).toBe(48);
  });

  test('the SOT of a cube has 4 references a cell, and short look-ups that write nothing', () => {
    const { table } = createTetraTable(tetraBox([16, 16, 16]), { form: 'sot' });
    expect([table.vertexCount, table.tetraCount]).toEqual([4913, 24_576]);
    expect(table.byteLength / 4 / table.tetraCount).toBe(4);
    const before = table.entries.slice();
    let visits = 0;
    for (const corner of cornersOf(table)) {
      table.vertex(corner);
      visits += table.lastVisits / before.length;
    }
    expect(visits).toBeGreaterThan(10);
    expect(visits).toBeLessThan(17);
    expect(table.entries.every((entry, c) => entry === before[c])).toBe(true);
    expect(before.every((entry) => (entry & 3) === (before[entry >> 2] & 3))).toBe(true);
    expect(tables.borderShells(table).map((shell) => shell.length)).toEqual([3072]);
  });
});

describe('the operators', () => {
  test('obey their laws', () =>
    forAnyVolume((mesh) => {
      const [svot, table] = ['svot', 'sot'].map((form) => createTetraTable(mesh, { form }).table);
      const { crossWedge, mirrorWedge, swingLeft, swingRight } = tables;
      const laws = (w) => {
        const [left, forward] = [swingLeft(table, w), tables.forwardWedge(table, w)];
        const corners = [w, crossWedge(w)].flatMap((one) => [startCorner(one), endCorner(one)]);
        return [
          mirrorWedge(mirrorWedge(w)) === w && crossWedge(crossWedge(w)) === w,
          nextWedge(w) !== w && nextWedge(previousWedge(w)) === w,
          new Set(corners).size === 4,
          table.oppositeWedge(w) === svot.oppositeWedge(w),
          left === NO_WEDGE ||
            (swingRight(table, left) === w && edgeOf(svot, left) === edgeOf(svot, w)),
          forward === NO_WEDGE || svot.vertex(startCorner(forward)) === svot.vertex(endCorner(w)),
        ];
      };
      expect(wedgesOf(table).filter((w) => laws(w).includes(false))).toEqual([]);
      expect([crossWedge(NO_WEDGE), swingLeft(table, NO_WEDGE)]).toEqual([NO_WEDGE, NO_WEDGE]);
      expect(endCorner(nextWedge(tables.wedgeBetween(0, 1)))).toBe(3);
    }));

  test('walk the skin as a triangle mesh', () =>
    forAnyVolume((mesh) => {
      const { table } = createTetraTable(mesh);
      const tip = (w) => table.vertex(endCorner(w));
      const isOnSkin = (w) => tables.isBorderFace(table, startCorner(w));
      const holds = (w) => {
        const far = tables.borderOpposite(table, w);
        return (
          isOnSkin(far) &&
          tables.borderOpposite(table, far) === w &&
          tip(nextWedge(far)) === tip(previousWedge(w)) &&
          tip(nextWedge(tables.borderLeft(table, w))) === tip(w) &&
          tip(previousWedge(tables.borderRight(table, w))) === tip(w)
        );
      };
      expect(wedgesOf(table).filter((w) => isOnSkin(w) && !holds(w))).toEqual([]);
    }));

  test('an edge ring has each tetrahedron at the edge, in order', () => {
    const { table } = createTetraTable(jumbled(tetraBox([2, 2, 2]), 3));
    const wedges = wedgesOf(table);
    const edges = wedges.map((wedge) => edgeOf(table, wedge));
    wedges.forEach((wedge, i) => {
      const ring = tables.edgeRing(table, wedge);
      expect(ascending(ring)).toEqual(ascending(wedges.filter((_, k) => edges[k] === edges[i])));
      expect(ring.slice(0, -1).map((one) => tables.swingLeft(table, one))).toEqual(ring.slice(1));
    });
  });

  test.each(FORMS)('a cavity is a shell of its own in a %s', (form) => {
    const mesh = jumbled(
      tetraBox([3, 3, 3], (...at) => at.join() !== '1,1,1'),
      4,
    );
    const { table, vertexSources } = createTetraTable(mesh, { form });
    const points = pointsOf(mesh);
    const faceAt = (corner) =>
      tables.faceVertices(table, corner).map((v) => points[vertexSources[v]]);
    const shells = tables.borderShells(table).sort((a, b) => a.length - b.length);
    expect(shells.map((shell) => [shell.length, enclosedVolume([...shell].map(faceAt))])).toEqual([
      [12, -1],
      [108, 27],
    ]);
  });

  test('a spanning tree reaches each tetrahedron from an earlier one, however deep', () => {
    const { table } = createTetraTable(tetraBox([4000, 1, 1], (x) => x !== 1));
    const trees = tables.spanningTrees(table);
    expect(trees.map((tree) => tree.length)).toEqual([6, 6 * 3998]);
    const seen = new Set(trees.map((tree) => tree[0] >> 2));
    for (const tip of trees.flatMap((tree) => [...tree.slice(1)])) {
      if (seen.has(table.opposite(tip) >> 2)) seen.add(tip >> 2);
    }
    expect(seen.size).toBe(table.tetraCount);
  });

  test.each(FORMS)('a %s averages over a star in two parts', (form) => {
    const mesh = tetraMesh(anyPoints(8), [
      [0, 1, 2, 3],
      [3, 4, 5, 6],
    ]);
    const { table, vertexSources, cellSources } = createTetraTable(mesh, { form });
    const values = [...cellSources].flatMap(
      (cell) =>
        [
          [2, 1],
          [10, 1],
        ][cell],
    );
    const weights = [...cellSources].map((cell) => [3, 1][cell]);
    const means = rowsOf(tables.averageAtVertices(table, values, { size: 2, weights }), 2);
    expect([0, 3, 6, 7].map((v) => means[vertexSources.indexOf(v)])).toEqual([
      [2, 1],
      [4, 1],
      [10, 1],
      [0, 0],
    ]);
    expect(() => tables.averageAtVertices(table, values)).toThrow('each of the 2 tetrahedra');
  });
});
