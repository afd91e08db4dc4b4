import { createAttribute } from '@meshpipe/core';
import { simplifyMesh } from '@meshpipe/simplify';
import { simplify } from '@meshpipe/simplify/stream';
import { gatherMesh, streamMesh } from '@meshpipe/stream';
import { pointsOf, trianglesOf } from '../../../test/support/meshes.js';
import { chunksOf, tiny } from '../../../test/support/streams.js';

export const minus = (a, b) => a.map((x, k) => x - b[k]);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
export const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));
export const areaOf = (corners) => Math.hypot(...normalOf(corners)) / 2;
export const centreOf = ([a, b, c]) => a.map((x, k) => (x + b[k] + c[k]) / 3);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const countOf = (mesh) => trianglesOf(mesh).length;

export function facesOf(mesh) {
  const points = pointsOf(mesh);
  return trianglesOf(mesh).map((triangle) => triangle.map((vertex) => points[vertex]));
}

function toSegment(p, a, b) {
  const [ap, ab] = [minus(p, a), minus(b, a)];
  const t = Math.max(0, Math.min(1, dot(ap, ab) / (dot(ab, ab) || 1)));
  return Math.hypot(...ap.map((x, k) => x - t * ab[k]));
}

function toTriangle(p, [a, b, c]) {
  const n = normalOf([a, b, c]);
  const isInside = (u, v) => dot(cross(minus(v, u), minus(p, u)), n) > 0;
  if (isInside(a, b) && isInside(b, c) && isInside(c, a)) {
    return Math.abs(dot(minus(p, a), n)) / Math.hypot(...n);
  }
  return Math.min(toSegment(p, a, b), toSegment(p, b, c), toSegment(p, c, a));
}

/** By brute force, skipping the faces whose balls are too far to matter. */
export function distancesTo(mesh, points) {
  const balls = facesOf(mesh).map((face) => {
    const centre = centreOf(face);
    return { face, centre, radius: Math.max(...face.map((p) => Math.hypot(...minus(p, centre)))) };
  });
  return points.map((p) => {
    const gaps = balls.map(({ centre: c, radius }) => {
      return Math.sqrt((p[0] - c[0]) ** 2 + (p[1] - c[1]) ** 2 + (p[2] - c[2]) ** 2) - radius;
    });
    const first = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
    return gaps.reduce(
      (least, gap, i) => (gap > least ? least : Math.min(least, toTriangle(p, balls[i].face))),
      toTriangle(p, balls[first].face),
    );
  });
}

export function rmsError(original, simplified) {
  const centres = facesOf(original).map(centreOf);
  const sample = centres.filter((_, i) => i % Math.ceil(centres.length / 1500) === 0);
  return Math.sqrt(sum(distancesTo(simplified, sample).map((d) => d * d)) / sample.length);
}

export function withVertexValues(mesh, name, Type, valueAt) {
  const rows = pointsOf(mesh).map(valueAt);
  const attribute = createAttribute(name, rows[0].length, Type.from(rows.flat()));
  return { ...mesh, vertexAttributes: [...mesh.vertexAttributes, attribute] };
}

export function withFaceValues(mesh, name, Type, valueAt) {
  const rows = facesOf(mesh).map((face) => valueAt(centreOf(face)));
  const cellAttributes = [createAttribute(name, rows[0].length, Type.from(rows.flat()))];
  return { ...mesh, cells: [{ ...mesh.cells[0], cellAttributes }] };
}

export function withCornerValues(mesh, name, valueAt) {
  const rows = facesOf(mesh).flatMap((face) => face.map((point) => valueAt(point, face)));
  const cornerAttributes = [createAttribute(name, rows[0].length, Float64Array.from(rows.flat()))];
  return { ...mesh, cells: [{ ...mesh.cells[0], cornerAttributes }] };
}

export async function streamed(mesh, options, stageOptions = tiny) {
  const result = { warnings: [] };
  const stage = simplify({
    ...stageOptions,
    ...options,
    onReport: (report) => (result.report = report),
    onWarning: (message) => result.warnings.push(message),
  });
  const chunks = await chunksOf(streamMesh(mesh, stageOptions), stage);
  return { ...result, mesh: await gatherMesh(chunks) };
}

/** Whatever holds of the kernel must hold of the stage in the smallest chunks. */
export const FORMS = [
  ['the kernel', async (mesh, options) => simplifyMesh(mesh, options)],
  ['the stage', streamed],
];
