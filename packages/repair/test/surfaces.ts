// Damaged surfaces, and independent checks of mended ones.
import Module from 'manifold-3d';
import { pointsOf, topologyOf, triangleMesh, trianglesOf } from '../../../test/support/meshes.js';

const minus = (p, q) => p.map((x, k) => x - q[k]);
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
const sum = (values) => values.reduce((a, b) => a + b, 0);

export const centreOf = (corners) => [0, 1, 2].map((k) => sum(corners.map((p) => p[k])) / 3);
export const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));
export const areaOf = (corners) => Math.hypot(...normalOf(corners)) / 2;

/** The three points of each triangle. */
export function cornersOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).map((triangle) => triangle.map((vertex) => points[vertex]));
}

export const totalArea = (mesh) => sum(cornersOf(mesh).map(areaOf));
export const volumeOf = (mesh) => sum(cornersOf(mesh).map(([a, b, c]) => dot(a, cross(b, c)) / 6));

/** Without the triangles whose centres are chosen, and the vertices that only they used. */
export function without(mesh, isChosen) {
  const [points, corners] = [pointsOf(mesh), cornersOf(mesh)];
  const kept = trianglesOf(mesh).filter((_, i) => !isChosen(centreOf(corners[i]), i));
  const renamed = new Map([...new Set(kept.flat())].map((vertex, i) => [vertex, i]));
  return triangleMesh(
    [...renamed.keys()].map((vertex) => points[vertex]),
    kept.map((triangle) => triangle.map((vertex) => renamed.get(vertex))),
  );
}

/** For each vertex, its corners in groups that hang together by edges. */
function fansOf(mesh) {
  const fans = pointsOf(mesh).map(() => []);
  trianglesOf(mesh).forEach((triangle, face) =>
    triangle.forEach((vertex, k) => {
      const wing = { others: triangle.filter((_, i) => i !== k), corners: [[face, k]] };
      const touches = (fan) => fan.others.some((other) => wing.others.includes(other));
      const joined = [wing, ...fans[vertex].filter(touches)];
      fans[vertex] = fans[vertex].filter((fan) => !touches(fan));
      fans[vertex].push({
        others: joined.flatMap(({ others }) => others),
        corners: joined.flatMap(({ corners }) => corners),
      });
    }),
  );
  return fans;
}

/** With a copy of each vertex for each of its fans. */
export function unpinched(mesh) {
  const [points, triangles, copies] = [pointsOf(mesh), trianglesOf(mesh), []];
  fansOf(mesh).forEach((fans, vertex) => {
    for (const { corners } of fans) {
      for (const [face, k] of corners) triangles[face][k] = copies.length;
      copies.push(points[vertex]);
    }
  });
  return triangleMesh(copies, triangles);
}

export function faultsOf(mesh) {
  const faces = trianglesOf(mesh).map((triangle) => `${triangle.sort()}`);
  return {
    ...topologyOf(mesh),
    pinched: fansOf(mesh).filter((fans) => fans.length > 1).length,
    unused: fansOf(mesh).filter((fans) => fans.length === 0).length,
    repeated: faces.length - new Set(faces).size,
  };
}

export const MANIFOLD = { nonManifold: 0, clashing: 0, pinched: 0, unused: 0, repeated: 0 };
export const CLOSED = { ...MANIFOLD, border: 0 };

const library = await Module();
library.setup();

/** It throws for a mesh that is no closed, oriented manifold. */
export function statusInManifold3d(mesh) {
  const solid = new library.Manifold(
    new library.Mesh({
      numProp: 3,
      vertProperties: Float32Array.from(mesh.positions),
      triVerts: Uint32Array.from(trianglesOf(mesh).flat()),
    }),
  );
  const status = solid.status();
  solid.delete();
  return status;
}
