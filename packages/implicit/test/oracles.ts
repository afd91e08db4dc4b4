import assert from 'node:assert/strict';
import { pointsOf, topologyOf, trianglesOf } from '../../../test/support/meshes.js';
import { facetsOf, volumeOf } from '../../../test/support/solids.js';

export const ball = (radius) => (x, y, z) => Math.hypot(x, y, z) - radius;

/** The signed distance to a cube around the origin. */
export function boxField(half) {
  return (...point) => {
    const gaps = point.map((value) => Math.abs(value) - half);
    return Math.hypot(...gaps.map((gap) => Math.max(gap, 0))) + Math.min(Math.max(...gaps), 0);
  };
}

export const volumeIn = (mesh) => volumeOf(facetsOf(mesh));

/** The largest size of a field at a vertex. */
export function worst(mesh, field) {
  return pointsOf(mesh).reduce((most, point) => Math.max(most, Math.abs(field(...point))), 0);
}

/** Checks that it is closed and oriented, with one fan at each vertex, and gives V - E + F. */
export function expectSolid(mesh) {
  const { euler, ...faults } = topologyOf(mesh);
  assert.deepEqual(faults, { border: 0, nonManifold: 0, clashing: 0 });
  assert.ok(mesh.positions.length > 0 && mesh.positions.every(Number.isFinite));
  const links = pointsOf(mesh).map(() => new Map());
  for (const [a, b, c] of trianglesOf(mesh)) {
    links[a].set(b, c);
    links[b].set(c, a);
    links[c].set(a, b);
  }
  for (const link of links) {
    const [first] = link.keys();
    let length = 1;
    for (let at = link.get(first); at !== first; at = link.get(at)) length++;
    assert.equal(length, link.size, 'a vertex has one fan');
  }
  return euler;
}
