import { findAttribute } from '@meshpipe/core';
import { expect } from 'vitest';
import { pointsOf } from '../../../test/support/meshes.js';

/** Each cell's site, volume, and faces as lists of vertices. */
export function cellsOf(mesh) {
  if (mesh.cells.length === 0) return [];
  const { indices, offsets, loopStarts, cellAttributes } = mesh.cells[0];
  const [sites, volumes] = ['site', 'volume'].map(
    (name) => findAttribute(cellAttributes, name).values,
  );
  return Array.from(volumes, (volume, cell) => {
    const faces = [];
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) {
      if (at === offsets[cell] || loopStarts[at]) faces.push([]);
      faces.at(-1).push(indices[at]);
    }
    return { site: [...sites.subarray(3 * cell, 3 * cell + 3)], volume, faces };
  });
}

const minus = (p, q) => p.map((x, i) => x - q[i]);
const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
const edgesOf = (face) => face.map((vertex, i) => [vertex, face[(i + 1) % face.length]]);

function fromLeast(face) {
  const least = face.indexOf(Math.min(...face));
  return `${[...face.slice(least), ...face.slice(0, least)]}`;
}

function volumeOf(faces, points) {
  const origin = points[faces[0][0]];
  const fans = faces.flatMap((face) => edgesOf(face).map((edge) => [face[0], ...edge]));
  return fans.reduce((sum, triangle) => {
    const [[a, b, c], [d, e, f], [g, h, i]] = triangle.map((vertex) =>
      minus(points[vertex], origin),
    );
    return sum + (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
  }, 0);
}

/**
 * Checks that closed, outward cells fill the box face to face, and that no site is nearer to a
 * corner than its cell's own. Returns the counts of the mesh.
 */
export function checkDiagram(mesh, sites, box, slack = 1e-9) {
  const points = pointsOf(mesh);
  const cells = cellsOf(mesh);
  const boxVolume = (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
  const size = distance(box, box.slice(3));
  const nearest = points.map((p) =>
    sites.reduce((least, site) => Math.min(least, distance(p, site)), Infinity),
  );
  const sides = new Set(cells.flatMap(({ faces }) => faces.map(fromLeast)));
  const edges = new Set();
  const faults = [];
  let [total, faceCount] = [0, 0];
  for (const { site, volume, faces } of cells) {
    const own = faces.flatMap(edgesOf);
    const directed = new Set(own.map(String));
    if (directed.size < own.length || own.some(([a, b]) => !directed.has(`${b},${a}`)))
      faults.push(`open at ${site}`);
    if (own.some(([a]) => distance(points[a], site) > nearest[a] + slack * size))
      faults.push(`too large at ${site}`);
    if (!(volume > 0 && Math.abs(volumeOf(faces, points) - volume) < slack * boxVolume))
      faults.push(`volume at ${site}`);
    for (const [a, b] of own) if (a < b) edges.add(`${a},${b}`);
    for (const face of faces) {
      const isOuter = box.some((wall, i) => face.every((vertex) => points[vertex][i % 3] === wall));
      if (isOuter === sides.has(fromLeast(face.toReversed()))) faults.push(`crack at ${site}`);
      faceCount += isOuter ? 1 : 0.5;
    }
    total += volume;
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(Math.abs(total / boxVolume - 1)).toBeLessThan(slack);
  expect(new Set(points.map(String)).size).toBe(points.length);
  return { polyhedra: cells.length, vertices: points.length, edges: edges.size, faces: faceCount };
}
