// Labelled meshes, and an oracle that looks at the boundary of each label and not at any star.
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { tetrahedralizePoints } from '@meshpipe/polyhedral';
import { triangulatePoints } from '@meshpipe/refinement';
import { incircle, insphere, orient3d } from 'robust-predicates';
import { rowsOf, seededRandom } from '../../../test/support/meshes.js';
import { determinant, tetraBox } from '../../../test/support/volumes.js';

const topBlock = (mesh) =>
  mesh.cells.find(({ type }) => type === 'tetra') ??
  mesh.cells.find(({ type }) => type === 'triangle');
export const cellsOf = (mesh) =>
  rowsOf(topBlock(mesh).indices, topBlock(mesh).type === 'tetra' ? 4 : 3);
export const valuesOf = (mesh, name = 'label') => [
  ...topBlock(mesh).cellAttributes.find((one) => one.name === name).values,
];
export const placesOf = (mesh, cell) =>
  cell.map((v) => [...mesh.positions.subarray(3 * v, 3 * v + 3)]);
export const centreOf = (places) =>
  [0, 1, 2].map((axis) => places.reduce((sum, p) => sum + p[axis], 0) / places.length);

export function signedMeasure([a, b, c, d]) {
  return d ? determinant(a, b, c, d) / 6 : determinant(a, b, c, [a[0], a[1], a[2] + 1]) / 2;
}

/** @param labelAt Gets the centre of a cell. */
export function labelled(mesh, labelAt, name = 'label') {
  const labels = Int32Array.from(cellsOf(mesh), (cell) => labelAt(centreOf(placesOf(mesh, cell))));
  return {
    ...mesh,
    cells: [{ ...mesh.cells[0], cellAttributes: [createAttribute(name, 1, labels)] }],
  };
}

export function pixels(side) {
  const [points, corners] = [[], []];
  for (let at = 0; at < (side + 1) ** 2; at++) {
    const [x, y] = [at % (side + 1), Math.floor(at / (side + 1))];
    points.push(x, y, 0);
    if (x < side && y < side)
      corners.push(at, at + 1, at + side + 2, at, at + side + 2, at + side + 1);
  }
  return createMesh(points, [createBlock('triangle', corners)]);
}

export const voxels = (side) => tetraBox([side, side, side]);

function delaunay(side, dimension, random) {
  const length = 3 * side ** dimension;
  const xyz = Float64Array.from({ length }, (_, i) => (i % 3 < dimension ? side * random() : 0));
  return (dimension === 2 ? triangulatePoints : tetrahedralizePoints)(createMesh(xyz));
}

export const KINDS = ['pixels', 'triangles', 'voxels', 'tetrahedra'];

/**
 * Regions round random sites, each cell or voxel seen from up to `noise` / 2 away along each axis.
 */
export function noisyMesh(kind, side, labelCount, seed, noise = 2) {
  const random = seededRandom(seed);
  const dimension = KINDS.indexOf(kind) < 2 ? 2 : 3;
  const grid = { pixels, voxels }[kind];
  const vector = (scale) => Array.from({ length: dimension }, () => scale * random());
  const sites = Array.from({ length: 2 * labelCount }, () => vector(side));
  const known = new Map();
  return labelled(grid ? grid(side) : delaunay(side, dimension, random), (centre) => {
    const place = grid ? centre.map((x) => Math.floor(x) + 0.5) : centre;
    const seen = vector(noise).map((shift, axis) => place[axis] + shift - noise / 2);
    const gaps = sites.map((site) => Math.hypot(...site.map((x, axis) => x - seen[axis])));
    if (!known.has(`${place}`)) known.set(`${place}`, gaps.indexOf(Math.min(...gaps)) % labelCount);
    return known.get(`${place}`);
  });
}

function addTo(map, key, value) {
  if (map.has(key)) map.get(key).push(value);
  else map.set(key, [value]);
}

/** Whether the other ends of the boundary facets at a vertex are two points, or one cycle. */
function isManifoldLink(link) {
  if (link[0].length === 1) return link.length === 2;
  const next = new Map();
  for (const [a, b] of link) {
    addTo(next, a, b);
    addTo(next, b, a);
  }
  const reached = new Set([link[0][0]]);
  for (const vertex of reached) for (const other of next.get(vertex)) reached.add(other);
  return reached.size === next.size && [...next.values()].every((ends) => ends.length === 2);
}

/** For each label, the vertices where its boundary is no manifold. */
export function singularByLabel(mesh) {
  const labels = valuesOf(mesh);
  const boundaries = new Map(labels.map((label) => [label, new Map()]));
  cellsOf(mesh).forEach((cell, index) => {
    const boundary = boundaries.get(labels[index]);
    const sorted = cell.toSorted((a, b) => a - b);
    for (const facet of sorted.map((_, k) => sorted.toSpliced(k, 1))) {
      if (!boundary.delete(`${facet}`)) boundary.set(`${facet}`, facet);
    }
  });
  return new Map(
    Array.from(boundaries, ([label, boundary]) => {
      const links = new Map();
      for (const facet of boundary.values()) {
        facet.forEach((vertex, k) => addTo(links, vertex, facet.toSpliced(k, 1)));
      }
      return [label, [...links.keys()].filter((vertex) => !isManifoldLink(links.get(vertex)))];
    }),
  );
}

export const singularVertices = (mesh) => new Set([...singularByLabel(mesh).values()].flat());

/** @param labels By the least corner of a pixel or voxel, as in `{ '1,1,0': 1 }`. The rest is 0. */
export const painted = (mesh, labels) =>
  labelled(mesh, (centre) => labels[`${centre.map(Math.floor)}`] ?? 0);

export const checkerboard = () => painted(pixels(2), { '0,0,0': 1, '1,1,0': 1 });

/** A function that gives the label at a point, by a look at every cell. */
export function labelFinder(mesh) {
  const [cells, labels] = [cellsOf(mesh).map((cell) => placesOf(mesh, cell)), valuesOf(mesh)];
  const isNear = (places, point) =>
    point.every((x, axis) => places.some((p) => p[axis] <= x) && places.some((p) => p[axis] >= x));
  const holds = (places, point) =>
    places.every((_, k) => signedMeasure(places.with(k, point)) >= 0);
  return (point) =>
    labels[cells.findIndex((places) => isNear(places, point) && holds(places, point))];
}

/** How many cells have the far vertex of a neighbour inside their circumball. */
export function countFullBalls(mesh) {
  const holders = new Map();
  for (const cell of cellsOf(mesh)) {
    cell.forEach((apex, k) => addTo(holders, `${cell.toSpliced(k, 1).sort()}`, { cell, apex }));
  }
  return [...holders.values()].filter(([{ cell }, other]) => {
    if (!other) return false;
    const places = placesOf(mesh, [...cell, other.apex]);
    if (cell.length === 4)
      return insphere(...places.flat()) * orient3d(...places.slice(0, 4).flat()) < 0;
    const xy = places.flatMap(([x, y]) => [x, y]);
    return incircle(...xy) * signedMeasure(places.slice(0, 3)) > 0;
  }).length;
}
