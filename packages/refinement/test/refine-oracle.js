// Measures a planar mesh with code that shares nothing with the mesher.
import { createAttribute, createBlock, createMesh, findBlock } from '@meshpipe/core';
import fc from 'fast-check';
import { incircle, orient2d } from 'robust-predicates';

/** Closed rings and open chains of [x, y] as lines, with a marker for each. */
export function outlineOf(rings, chains = [], metadata) {
  const points = [...rings, ...chains].flat();
  const ends = [];
  const markers = [];
  let first = 0;
  [...rings, ...chains].forEach(({ length }, path) => {
    for (let i = 0; i < (path < rings.length ? length : length - 1); i++) {
      ends.push(first + i, first + ((i + 1) % length));
      markers.push(markers.length + 1);
    }
    first += length;
  });
  const label = createAttribute('label', 1, Int32Array.from(markers));
  const lines = { ...createBlock('line', ends), cellAttributes: [label] };
  const positions = points.flatMap(([x, y]) => [x, y, 0]);
  return { ...createMesh(positions, [lines]), metadata };
}

export const rectangle = (width, height, x = 0, y = 0) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

export function angleAt([x, y], [ax, ay], [bx, by]) {
  const cross = (ax - x) * (by - y) - (ay - y) * (bx - x);
  return (Math.atan2(Math.abs(cross), (ax - x) * (bx - x) + (ay - y) * (by - y)) * 180) / Math.PI;
}

export const areaOf = ([a, b, c]) =>
  ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;

const sum = (values) => values.reduce((a, b) => a + b, 0);

export function measure(mesh) {
  const point = (vertex) => [mesh.positions[3 * vertex], mesh.positions[3 * vertex + 1]];
  const { indices, cellAttributes } = findBlock(mesh, 'triangle');
  const labels = cellAttributes.find(({ name }) => name === 'label')?.values;
  const count = mesh.positions.length / 3;
  const faces = Array.from({ length: indices.length / 3 }, (_, face) => {
    const corners = [...indices.subarray(3 * face, 3 * face + 3)].map(point);
    const angles = corners.map((p, k) => angleAt(p, corners[(k + 1) % 3], corners[(k + 2) % 3]));
    return {
      corners,
      area: areaOf(corners),
      minAngle: Math.min(...angles),
      angles,
      label: labels?.[face],
    };
  });
  const lines = findBlock(mesh, 'line')?.indices ?? [];
  const marked = new Set(Array.from(lines, (vertex, at) => vertex * count + lines[at ^ 1]));
  const turn = (at, by) => at - (at % 3) + ((at + by) % 3);
  const halfedges = new Map(
    Array.from(indices, (vertex, at) => [vertex * count + indices[turn(at, 1)], at]),
  );

  const found = { border: 0, nonDelaunay: 0, obtuse: 0, negativeWeights: 0 };
  indices.forEach((a, at) => {
    const [b, c] = [indices[turn(at, 1)], indices[turn(at, 2)]];
    const twin = halfedges.get(b * count + a);
    const faceAt = (corner) => faces[Math.floor(corner / 3)];
    const facing = (corner) => faceAt(corner).angles[(corner + 2) % 3];
    if (twin === undefined) found.border++;
    if (
      twin === undefined ||
      marked.has(a * count + b) ||
      faceAt(at).label !== faceAt(twin).label
    ) {
      if (facing(at) > 90 + 1e-6) found.obtuse++;
    } else if (incircle(...[a, b, c, indices[turn(twin, 2)]].flatMap(point)) > 0) {
      found.nonDelaunay++;
    }
    if (facing(at) + (twin === undefined ? 90 : facing(twin)) > 180 + 1e-6) found.negativeWeights++;
  });
  return {
    ...found,
    faces,
    triangles: faces.length,
    area: sum(faces.map(({ area }) => area)),
    flat: faces.filter(({ corners }) => orient2d(...corners.flat()) >= 0).length,
    repeatedEdges: indices.length - halfedges.size,
    strayLines: [...marked].filter(
      (key) =>
        !halfedges.has(key) && !halfedges.has((key % count) * count + Math.floor(key / count)),
    ).length,
    euler: new Set(indices).size - (indices.length + found.border) / 2 + faces.length,
    under: (degrees) => faces.filter(({ minAngle }) => minAngle < degrees - 1e-6).length,
    largest: faces.reduce((most, { area }) => Math.max(most, area), 0),
  };
}

/** What holds of every result. */
export const SOUND = { flat: 0, repeatedEdges: 0, strayLines: 0, nonDelaunay: 0 };

/** A star-shaped polygon, from numbers between 0 and 1. */
function starOf(shares) {
  return shares.map((share, i) => {
    const turn = (2 * Math.PI * (i + 0.8 * ((share * 1000) % 1))) / shares.length;
    return [(0.15 + share) * Math.cos(turn), (0.15 + share) * Math.sin(turn)];
  });
}

export const anyStar = fc
  .array(
    fc.integer({ min: 1, max: 999_999 }).map((n) => ((n * 7919) % 1_000_003) / 1_000_003),
    { minLength: 5, maxLength: 16 },
  )
  .map(starOf);

/** A triangle with two sides of these lengths at an angle. */
export function wedge(degrees, first, second) {
  const turn = (degrees * Math.PI) / 180;
  return [
    [0, 0],
    [first, 0],
    [second * Math.cos(turn), second * Math.sin(turn)],
  ];
}
