import { createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import { triangulateMesh } from '@meshpipe/geometry';
import { triangulateCells } from '@meshpipe/geometry/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyMesh, grid, seededRandom, trianglesOf } from '../../../test/support/meshes.js';

const edgesOf = (ring) => ring.map((point, i) => [point, ring[(i + 1) % ring.length]]);
const areaOf = (ring) =>
  edgesOf(ring).reduce((sum, [p, q]) => sum + p[0] * q[1] - p[1] * q[0], 0) / 2;
const turned = (ring, by) => [...ring.slice(by % ring.length), ...ring.slice(0, by % ring.length)];
const pairs = (...values) => values.flatMap((x, i) => (i % 2 ? [] : [[x, values[i + 1]]]));

/** The triangles of a polygon as points of the plane, after `place` has put it in space. */
function cut(rings, place = ([x, y]) => [x, y, 0], type = 'polygon') {
  const points = rings.flat();
  const loopStarts = Uint8Array.from(
    rings.flatMap((ring, r) => ring.map((_, i) => r > 0 && i === 0)),
  );
  const block =
    type === 'polygon'
      ? { ...createBlock(type, [...points.keys()], [0, points.length]), loopStarts }
      : createBlock(type, [...points.keys()]);
  const mesh = triangulateMesh(createMesh(points.flatMap(place), [block]));
  return trianglesOf(mesh).map((triangle) => triangle.map((vertex) => points[vertex]));
}

/** Triangles that share the rings' border tile the polygon exactly when none is turned over. */
function expectTiling(rings, triangles, leastArea = 0) {
  const sign = Math.sign(areaOf(rings[0]));
  const area = rings.reduce((sum, ring, r) => sum + (r ? -1 : 1) * Math.abs(areaOf(ring)), 0);
  const areas = triangles.map((triangle) => sign * areaOf(triangle));
  expect(triangles.length).toBe(rings.flat().length + 2 * rings.length - 4);
  expect(areas.reduce((a, b) => Math.min(a, b))).toBeGreaterThanOrEqual(leastArea);
  expect(areas.reduce((a, b) => a + b) / area).toBeCloseTo(1, 9);
}

/** The rings of a random clump of squares: full of collinear corners, holes and touching points. */
function clump(seed, squares) {
  const random = seededRandom(seed);
  const cells = new Map([['0,0', [0, 0]]]);
  while (cells.size < squares) {
    const [x, y] = [...cells.values()][Math.floor(random() ** 0.3 * cells.size)];
    const [dx, dy] = pairs(1, 0, 0, 1, -1, 0, 0, -1)[Math.floor(4 * random())];
    cells.set(`${x + dx},${y + dy}`, [x + dx, y + dy]);
  }
  const key = ([p, q]) => `${p} ${q}`;
  const all = [...cells.values()].flatMap(([x, y]) =>
    edgesOf(pairs(x, y, x + 1, y, x + 1, y + 1, x, y + 1)),
  );
  const open = new Map(all.map((edge) => [key(edge), edge]));
  for (const [p, q] of all) open.delete(key([q, p]));
  const border = new Map(open);
  const rings = [];
  for (let edge of open.values()) {
    const ring = [];
    while (open.delete(key(edge))) {
      const [p, q] = edge;
      const [dx, dy] = [q[0] - p[0], q[1] - p[1]];
      ring.push(p);
      // Turning right parts the rings that touch; turning left joins them into one.
      const turns = pairs(dy, -dx, dx, dy, -dy, dx);
      edge = (seed % 2 ? turns : turns.reverse())
        .map(([x, y]) => border.get(key([q, [q[0] + x, q[1] + y]])))
        .find(Boolean);
    }
    rings.push(turned(ring, seed));
  }
  return rings.sort((a, b) => areaOf(b) - areaOf(a));
}

function star(seed, count, inner = 0.05, [x, y] = [0, 0], size = 1) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, i) => {
    const radius = size * (inner + (1 - inner) * random());
    const angle = (2 * Math.PI * i) / count;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

const tilt = ([x, y]) => [0.6 * x + 0.1 * y + 5e5, 0.3 * y - 0.2 * x + 4e6, 0.7 * x + 0.9 * y];

test('clumps of squares are tiled, also where their rings touch', () => {
  fc.assert(
    fc.property(fc.nat(1e6), fc.integer({ min: 1, max: 250 }), (seed, squares) => {
      const rings = clump(seed, squares);
      const touches = new Set(rings.flat().map(String)).size < rings.flat().length;
      expectTiling(rings, cut(rings), touches ? 0 : 0.5);
    }),
    { numRuns: 150 },
  );
});

test('stars with holes are tiled in any plane, whichever way their rings run', () => {
  fc.assert(
    fc.property(fc.nat(1e6), fc.integer({ min: 12, max: 120 }), (seed, count) => {
      const holes = Array.from({ length: seed % 10 }, (_, i) =>
        star(seed + i, 3 + i, 0.2, [0.2 * (i % 3) - 0.2, 0.2 * Math.floor(i / 3) - 0.2], 0.09),
      );
      const rings = [star(seed, count, 0.6), ...holes].map((ring, r) =>
        (seed >> r) & 1 ? ring.reverse() : ring,
      );
      expectTiling(rings, cut(rings, tilt), -1e-9);
    }),
  );
});

test.each([
  ['a dart', 'quad', pairs(0, 0, 2, 1, 4, 0, 2, 4)],
  ['a quad with a hanging vertex', 'quad', pairs(0, 0, 1, 0, 3, 0, 1, 3)],
  ['a triangle with hanging vertices', 'polygon', pairs(0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 1, 3)],
  [
    'a square with hanging vertices',
    'polygon',
    pairs(0, 0, 1, 0, 2, 0, 2, 1, 2, 2, 1, 2, 0, 2, 0, 1),
  ],
  ['a slit', 'polygon', pairs(0, 0, 2, 0, 2, 1, 2, 0, 4, 0, 4, 4, 0, 4)],
])('%s gets no flat triangle, from any first corner, rounded or not', (_, type, ring) => {
  for (let by = 0; by < ring.length; by++) {
    const rings = [turned(ring, by)];
    for (const place of [undefined, tilt]) expectTiling(rings, cut(rings, place, type), 0.5);
  }
});

test.each([
  ['repeated corners', [pairs(0, 0, 0, 0, 4, 0, 4, 4, 2, 1, 2, 1, 2, 1, 0, 4, 0, 0)]],
  ['closed rings', [pairs(0, 0, 9, 1, 8, 9, 0, 0), pairs(4, 2, 7, 3, 7, 5, 4, 2, 4, 2)]],
  ['an antenna', [pairs(0, 0, 4, 0, 6, 1, 4, 0, 4, 4, 2, 1, 0, 4)]],
  ['a corner on its own edge', [pairs(0, 0, 4, 0, 4, 4, 2, 0, 0, 4)]],
  ['a hole on an edge', [pairs(0, 0, 6, 0, 6, 6, 0, 6), pairs(0, 3, 2, 4, 2, 2)]],
  ['a hole that stands on an edge', [pairs(0, 0, 6, 0, 6, 6, 0, 6), pairs(3, 0, 2, 2, 4, 2)]],
])('a polygon with %s is tiled', (_, [outer, ...holes]) => {
  for (let by = 0; by < outer.length; by++) {
    const rings = [turned(outer, by), ...holes];
    expectTiling(rings, cut(rings));
  }
});

test('rings of 30,000 corners are tiled', () => {
  const arm = Array.from({ length: 15_000 }, (_, i) => 7 + i / 100);
  const spiral = (gap) => arm.map((t) => [(t + gap) * Math.cos(t), (t + gap) * Math.sin(t)]);
  for (const ring of [star(1, 3e4), star(1, 3e4, 1), [...spiral(3), ...spiral(0).reverse()]]) {
    expectTiling([ring], cut([ring]), -1e-9);
  }
});

test('a small knot in a ring spoils no more than its own area', () => {
  for (let seed = 0; seed < 20; seed++) {
    const ring = star(seed, 200, 0.3).flatMap(([x, y], i) =>
      i % 20 ? [[x, y]] : pairs(x, y, x + 1e-4, y, x, y + 1e-4, x + 1e-4, y + 1e-4),
    );
    const covered = cut([ring]).reduce((sum, triangle) => sum + Math.abs(areaOf(triangle)), 0);
    expect(covered / areaOf(ring)).toBeCloseTo(1, 2);
  }
});

test('a ring that crosses itself everywhere still gives n - 2 triangles', () => {
  const random = seededRandom(1);
  const ring = Array.from({ length: 5000 }, () => [random(), random()]);
  expect(cut([ring])).toHaveLength(4998);
});

test.each([
  ['triangle6', pairs(0, 0, 2, 0, 0, 2, 1, 0, 1, 1, 0, 1), 4, 2],
  ['quad8', pairs(0, 0, 2, 0, 2, 2, 0, 2, 1, 0, 2, 1, 1, 2, 0, 1), 6, 4],
  ['quad9', pairs(0, 0, 2, 0, 2, 2, 0, 2, 1, 0, 2, 1, 1, 2, 0, 1, 1, 1), 8, 4],
])('a %s is cut at all its vertices', (type, points, count, area) => {
  const triangles = cut([points], undefined, type);
  expect(triangles).toHaveLength(count);
  expect(triangles.reduce((sum, triangle) => sum + Math.abs(areaOf(triangle)), 0)).toBe(area);
  expect(triangles.every((triangle) => areaOf(triangle) > 0)).toBe(true);
});

test('attributes follow their cells and corners, and other cells stay', () => {
  fc.assert(
    fc.property(anyMesh, (plain) => {
      const cells = plain.cells.map((block) => ({
        ...block,
        cornerAttributes: [createAttribute('vertex', 1, block.indices)],
      }));
      const result = triangulateMesh({ ...plain, cells });
      validateMesh(result);
      const labels = ['triangle', 'polygon', 'quad'].flatMap((type) => {
        const block = cells.find((other) => other.type === type);
        return [...(block?.cellAttributes[0].values ?? [])].flatMap((label, cell) => {
          const corners = block.offsets ? block.offsets[cell + 1] - block.offsets[cell] : 4;
          return Array(type === 'triangle' ? 1 : corners - 2).fill(label);
        });
      });
      const triangles = result.cells.find(({ type }) => type === 'triangle');
      expect([...(triangles?.cellAttributes[0].values ?? [])].sort()).toEqual(labels.sort());
      expect(triangles?.cornerAttributes[0].values).toEqual(triangles?.indices);
      const isOther = ({ type }) => !['triangle', 'polygon', 'quad'].includes(type);
      expect(result.cells.filter(isOther)).toHaveLength(cells.filter(isOther).length);
    }),
  );
});

test('a mesh of triangles is returned as it is', () => {
  const mesh = grid(2);
  expect(triangulateMesh(mesh)).toBe(mesh);
});

test('a mixed batch is cut in order, and only its faces', () => {
  const batch = {
    type: 'mixed',
    indices: new Float64Array(9),
    offsets: Uint32Array.of(0, 4, 6, 9),
    typeCodes: Uint8Array.of(9, 3, 5),
  };
  const points = pairs(0, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 1);
  const { corners, sources } = triangulateCells(batch, Float64Array.from(points.flatMap(tilt)));
  expect([...corners]).toEqual([0, 1, 2, 0, 2, 3, 6, 7, 8]);
  expect([...sources]).toEqual([0, 0, 2]);
});
