// Models with a known boundary representation, as lists of facets.
import { brepMesh } from '@meshpipe/topology';
import { brep } from '@meshpipe/topology/stream';
import { expect } from 'vitest';
import { contentOf } from '../../../test/support/meshes.js';
import { throughStages, tiny } from '../../../test/support/streams.js';

const TURN = 2 * Math.PI;

/** `point(i, j)` for i up to `rows` and j up to `columns`, without collapsed triangles. */
export function patch(rows, columns, point) {
  const facets = [];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const [a, b, c, d] = [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)];
      facets.push([a, b, c], [a, c, d]);
    }
  }
  return facets.filter((facet) => new Set(facet.map(String)).size === 3);
}

/** Turns a profile of pairs of a radius and a height about the z axis. */
export function lathe(profile, sides) {
  return patch(sides, profile.length - 1, (i, j) => {
    const [[radius, z], angle] = [profile[j], (TURN * (i % sides)) / sides];
    return [radius * Math.cos(angle) + 0, radius * Math.sin(angle) + 0, z];
  });
}

const steps = (count, at) => Array.from({ length: count + 1 }, (_, k) => at(k / count));

export function sphere(n = 24) {
  const point = (t) => [t % 1 ? Math.sin(Math.PI * t) : 0, -Math.cos(Math.PI * t)];
  return lathe(steps(n, point), n);
}

export const tube = (sides) => lathe(wall(), sides);
export const cylinder = (sides) => lathe([[0, 0], ...wall(), [0, 2]], sides);
const wall = () => steps(16, (t) => [1, 2 * t]);

/** A ring of square section, whose ends meet after a quarter of a twist. */
export function twistedRing(sections = 64, across = 3) {
  return patch(sections, 4 * across, function point(i, j) {
    if (i === sections) return point(0, j + across);
    const [side, t] = [Math.floor(j / across) % 4, (j % across) / across];
    const twist = (TURN / 4) * (side + i / sections);
    const u = 0.3 * ((1 - t) * Math.cos(twist) - t * Math.sin(twist));
    const z = 0.3 * ((1 - t) * Math.sin(twist) + t * Math.cos(twist));
    const angle = (TURN * i) / sections;
    return [(2 + u) * Math.cos(angle), (2 + u) * Math.sin(angle), z];
  });
}

/** The figure-eight immersion, sampled so that no two vertices coincide. */
export function kleinBottle(n = 48) {
  return patch(n, n, function point(i, j) {
    if (i === n) return point(0, 2 * n - 1 - j);
    const [u, v] = [(TURN * i) / n, (TURN * ((j % n) + 0.5)) / n];
    const radius = 3 + Math.cos(u / 2) * Math.sin(v) - Math.sin(u / 2) * Math.sin(2 * v);
    const z = Math.sin(u / 2) * Math.sin(v) + Math.cos(u / 2) * Math.sin(2 * v);
    return [radius * Math.cos(u), radius * Math.sin(u), z];
  });
}

/** The unit square at a lattice point, across an axis, in 2n² triangles. */
export function square(corner, axis, n = 1) {
  return patch(n, n, (i, j) => {
    const point = [...corner];
    point[(axis + 1) % 3] += i / n;
    point[(axis + 2) % 3] += j / n;
    return point;
  });
}

/** Unit cubes. A wall between two is there once or, for a solid, not at all. */
export function cubes(corners, n, isSolid = false) {
  const walls = new Map();
  for (const corner of corners) {
    for (let side = 0; side < 6; side++) {
      const wall = [corner.with(side >> 1, corner[side >> 1] + (side & 1)), side >> 1];
      if (!(isSolid && walls.delete(`${wall}`))) walls.set(`${wall}`, wall);
    }
  }
  return [...walls.values()].flatMap(([corner, axis]) => square(corner, axis, n));
}

export const countsOf = ({ counts }) =>
  ['vertices', 'edges', 'loops', 'faces', 'regions'].map((kind) => counts[kind]);

/** The kernel's result, once the stage has given the same in the smallest chunks. */
export async function bothWays(mesh, options = {}) {
  const expected = brepMesh(mesh, options);
  let report;
  const warnings = [];
  const listeners = { onReport: (one) => (report = one), onWarning: (one) => warnings.push(one) };
  const streamed = await throughStages(mesh, brep({ ...options, ...tiny, ...listeners }));
  expect(report).toEqual(expected.report);
  if (report.faces.every((face) => face.orientable)) {
    expect(contentOf(streamed)).toEqual(contentOf(expected.mesh));
  }
  return { ...expected, warnings };
}
