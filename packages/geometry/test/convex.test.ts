import { CellKernel, ConvexPolyhedron } from '@meshpipe/geometry/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const kernel = new CellKernel();

function polygon(ring) {
  const positions = Float64Array.from(ring.flatMap(([x, y]) => [x, y, 7]));
  kernel.setPolygon(positions, Uint32Array.from(ring.keys()), 0, ring.length);
  return kernel;
}

function prism(ring, height, place = (point) => point) {
  const n = ring.length;
  const points = [0, height].flatMap((z) => ring.flatMap(([x, y]) => place([x, y, z])));
  const sides = ring.map((_, i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]);
  const faces = [[...ring.keys()].reverse(), ring.map((_, i) => n + i), ...sides];
  const loopStarts = Uint8Array.from(faces.flatMap((face) => face.map((_, i) => i === 0)));
  const indices = Uint32Array.from(faces.flat());
  kernel.setPolyhedron(Float64Array.from(points), indices, loopStarts, 0, indices.length);
  return kernel;
}

const ringOf = (text) => text.split(' ').map((pair) => [...pair].map(Number));
const L = ringOf('00 20 21 11 12 02');
const U = ringOf('00 30 32 22 21 11 12 02');
/** Its kernel is a segment. */
const Z = ringOf('00 20 21 31 32 12 11 01');

/** The largest circle touches three sides, so try them all. */
function radiusByTrial(ring) {
  const lines = ring.map(([x, y], i) => {
    const [u, v] = ring[(i + 1) % ring.length];
    const length = Math.hypot(u - x, v - y);
    return [(v - y) / length, (x - u) / length, (x * v - y * u) / length];
  });
  let best = 0;
  for (const p of lines) {
    for (const q of lines) {
      for (const r of lines) {
        const [a, b, e, c, d, f] = [q, r].flatMap((line) => line.map((value, i) => value - p[i]));
        const [x, y] = [e * d - b * f, a * f - e * c].map((value) => value / (a * d - b * c));
        const radius = Math.min(...lines.map(([nx, ny, offset]) => offset - nx * x - ny * y));
        if (radius > best) best = radius;
      }
    }
  }
  return best;
}

describe('CellKernel', () => {
  it.each([1e-9, 1, 1e9])('measures an L at scale %d, also inside out', (scale) => {
    for (const sign of [1, -1]) {
      prism(L, 3, ([x, y, z]) => [sign * scale * (x + 1000), scale * y, scale * z]);
      expect(kernel.isConvex()).toBe(false);
      expect(kernel.largestBall() / scale).toBeCloseTo(0.5, 9);
      expect(kernel.center[1] / scale).toBeCloseTo(0.5, 9);
      expect(kernel.size() / scale ** 3).toBeCloseTo(3, 9);
    }
    expect(polygon(L).size()).toBeCloseTo(1, 12);
  });

  it('finds no kernel where it is empty or flat', () => {
    for (const ring of [U, Z, ringOf('00 10 20'), ringOf('11 11 11')]) {
      expect([polygon(ring).isStarShaped(), kernel.isConvex(), kernel.size()]).toEqual([
        false,
        false,
        0,
      ]);
      expect([prism(ring, 1).isStarShaped(), kernel.isConvex(), kernel.size()]).toEqual([
        false,
        false,
        0,
      ]);
    }
  });

  it('calls a turned box with flat edges convex, and a warped one not', () => {
    const ring = ringOf('00 10 20 22 22 02');
    prism(ring, 1, ([x, y, z]) => [1e6 + 0.6 * x - 0.8 * z, y, 0.8 * x + 0.6 * z]);
    expect(kernel.isConvex()).toBe(true);
    expect(kernel.size()).toBeCloseTo(4, 8);
    prism(ringOf('00 10 11 01'), 1, ([x, y, z]) => [x, y, z + 0.1 * x * y * z]);
    expect([kernel.isConvex(), kernel.isStarShaped()]).toEqual([false, true]);
  });

  it('finds the ball that trial finds', () => {
    const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 12 });
    const property = fc.property(radii, fc.integer({ min: 1, max: 9 }), (lengths, height) => {
      const step = (2 * Math.PI) / lengths.length;
      const ring = lengths.map((r, i) => [r * Math.cos(i * step), r * Math.sin(i * step)]);
      const radius = radiusByTrial(ring);
      expect(polygon(ring).largestBall()).toBeCloseTo(radius, 9);
      expect(prism(ring, height).largestBall()).toBeCloseTo(Math.min(radius, height / 2), 9);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('ConvexPolyhedron', () => {
  it('is parted by a plane into two closed solids, also through corners and along faces', () => {
    const small = fc.integer({ min: -2, max: 2 });
    const plane = fc.tuple(small, small, small, small).filter(([x, y, z]) => !!(x || y || z));
    const solid = new ConvexPolyhedron();
    function volumeBehind(planes) {
      solid.setBox([-1, -1, -1, 1, 1, 1]);
      for (const [x, y, z, offset] of planes) solid.clip(x, y, z, offset, 1e-12);
      const { corners, offsets, count } = solid.faces;
      const loops = Array.from({ length: count }, (_, f) => [
        ...corners.slice(offsets[f], offsets[f + 1]),
      ]);
      const edges = loops.flatMap((loop) => loop.map((v, i) => [v, loop[(i + 1) % loop.length]]));
      expect(edges.map(String).sort()).toEqual(edges.map(([a, b]) => `${b},${a}`).sort());
      expect(new Set(loops.flat()).size - edges.length / 2 + count).toBe(count > 0 ? 2 : 0);
      return solid.volume();
    }
    expect(volumeBehind([[1, 1, 1, -1]])).toBeCloseTo(8 / 6, 12);
    const property = fc.property(fc.array(plane, { maxLength: 5 }), plane, (planes, last) => {
      const halves = [last, last.map((x) => -x)].map((side) => volumeBehind([...planes, side]));
      expect(halves[0] + halves[1]).toBeCloseTo(volumeBehind(planes), 10);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
