// Inputs for Polylla, and a slow Polylla on maps and angles that shares no code with the product.
import assert from 'node:assert/strict';
import { createBlock, createMesh, findBlock } from '@meshpipe/core';
import { triangulatePoints } from '@meshpipe/refinement';
import {
  pointsOf,
  rowsOf,
  seededRandom,
  triangleMesh,
  trianglesOf,
} from '../../../test/support/meshes.js';

export function uniformPoints(count, seed) {
  const random = seededRandom(seed);
  return createMesh(Array.from({ length: count }, () => [random(), random(), 0]).flat());
}

export const delaunayMesh = (count, seed) => triangulatePoints(uniformPoints(count, seed));

/** Triangles on a lattice, so that lengths tie, with holes and stray constraints. */
export function ruggedMesh(count, seed) {
  const random = seededRandom(seed + 1);
  const side = 3 * Math.ceil(Math.sqrt(count));
  const { positions } = uniformPoints(count, seed);
  const mesh = triangulatePoints(createMesh(positions.map((x) => Math.floor(side * x))));
  const points = pointsOf(mesh);
  const triangles = trianglesOf(mesh).filter(() => random() > 0.02);
  const lines = triangles.filter(() => random() < 0.02).flatMap(([a, b]) => [b, a]);
  const { cells } = triangleMesh(points, triangles);
  return createMesh(points.flat(), [createBlock('line', lines), ...cells]);
}

/** One region without a tip: a strip whose rungs grow as it winds round a hole and meets itself. */
export function pinchedRing(rungs) {
  const points = Array.from({ length: rungs }, (_, i) => {
    const [radius, step] = i % 2 ? [3 + i / rungs, i - 0.001] : [1, i];
    const angle = (2 * Math.PI * step) / rungs;
    return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
  });
  const strip = points.slice(1).map((_, i) => [i, i + 1, (i + 2) % rungs]);
  return triangleMesh(
    points,
    strip.map((triangle, i) => (i % 2 ? triangle.toReversed() : triangle)),
  );
}

export function polygonsOf(mesh) {
  const { indices = [], offsets = [0] } = findBlock(mesh, 'polygon') ?? {};
  return [...offsets].slice(1).map((end, i) => [...indices.slice(offsets[i], end)]);
}

export const linesOf = (mesh) => rowsOf(findBlock(mesh, 'line')?.indices ?? new Uint32Array(0), 2);
export const sidesOf = (cell) => cell.map((a, i) => [a, cell[(i + 1) % cell.length]]);
export const edgeName = ([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`;

export function areaOf(points, cell) {
  const cross = ([a, b]) => points[a][0] * points[b][1] - points[a][1] * points[b][0];
  return sidesOf(cell).reduce((sum, side) => sum + cross(side), 0) / 2;
}

const compareRows = (a, b) => a.map((x, i) => x - b[i]).find((gap) => gap !== 0) ?? 0;

function groupBy(items, keysOf) {
  const groups = new Map();
  for (const item of items) {
    for (const key of keysOf(item)) groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return groups;
}

export class Oracle {
  constructor(mesh) {
    this.points = pointsOf(mesh);
    this.triangles = trianglesOf(mesh);
    this.trianglesAt = groupBy(this.triangles, (triangle) => sidesOf(triangle).map(edgeName));
    const constraints = new Set(linesOf(mesh).map(edgeName));
    const longest = new Set(this.triangles.map((triangle) => this.longestEdge(triangle)));
    const isFrontier = (edge) =>
      !longest.has(edge) || constraints.has(edge) || this.trianglesAt.get(edge).length !== 2;
    this.frontiers = new Set([...this.trianglesAt.keys()].filter(isFrontier));
    this.regions = this.pieces();
    this.tips = this.findTips();
  }

  longestEdge(triangle) {
    const rank = (side) => {
      const [a, b] = side.map((vertex) => this.points[vertex]).sort(compareRows);
      return [(a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2, ...a, ...b];
    };
    return edgeName(sidesOf(triangle).sort((a, b) => compareRows(rank(b), rank(a)))[0]);
  }

  /** Each tip with the other end of its barrier, in the order of their coordinates. */
  findTips() {
    const edges = [...this.frontiers].map((edge) => edge.split(' ').map(Number));
    return [...groupBy(edges, (ends) => ends)]
      .filter(([, ofVertex]) => ofVertex.length === 1)
      .map(([tip, [[a, b]]]) => [tip, a + b - tip])
      .sort(([a], [b]) => compareRows(this.points[a], this.points[b]));
  }

  pieceOf(start) {
    const piece = new Set([start]);
    for (const triangle of piece) {
      const inner = sidesOf(triangle).map(edgeName);
      for (const edge of inner.filter((name) => !this.frontiers.has(name))) {
        for (const other of this.trianglesAt.get(edge)) piece.add(other);
      }
    }
    return [...piece];
  }

  pieces() {
    const left = new Set(this.triangles);
    const pieces = [];
    for (const start of left) {
      pieces.push(this.pieceOf(start));
      for (const triangle of pieces.at(-1)) left.delete(triangle);
    }
    return pieces;
  }

  /** The edges at a tip, clockwise from its barrier, which is the first. */
  spokes([tip, root]) {
    const [x, y] = this.points[tip];
    const angle = (end) => Math.atan2(this.points[end][1] - y, this.points[end][0] - x);
    const turn = (end) => (angle(root) - angle(end) + 2 * Math.PI) % (2 * Math.PI);
    const ends = new Set(this.triangles.filter((triangle) => triangle.includes(tip)).flat());
    ends.delete(tip);
    return [...ends].sort((a, b) => turn(a) - turn(b)).map((end) => edgeName([tip, end]));
  }

  optimalAreaEdge(tip) {
    const spokes = this.spokes(tip).slice(1);
    const area = (piece) => piece.reduce((sum, cell) => sum + areaOf(this.points, cell), 0);
    const piece = this.pieceOf(this.trianglesAt.get(spokes[0])[0]);
    const tipCount = this.findTips().filter(([vertex]) => piece.flat().includes(vertex)).length;
    const misses = spokes.map((edge) => {
      this.frontiers.add(edge);
      const areas = this.trianglesAt.get(edge).map((triangle) => area(this.pieceOf(triangle)));
      this.frontiers.delete(edge);
      return Math.abs(Math.min(...areas) - area(piece) / (tipCount + 1));
    });
    return spokes.find((_, i) => misses[i + 1] > misses[i]) ?? spokes.at(-1);
  }

  /** The pieces once the tips are gone. Pinches stay. */
  repaired(method) {
    if (method === 'middle') {
      const middles = this.tips.map((tip) => this.spokes(tip)).map((all) => all[all.length >> 1]);
      for (const edge of middles) this.frontiers.add(edge);
    }
    for (let [tip] = this.findTips(); tip; [tip] = this.findTips()) {
      this.frontiers.add(this.optimalAreaEdge(tip));
    }
    return this.pieces();
  }
}

/** Each polygon is simple, starts at its least vertex, and is the outline of its triangles. */
export function checkPolygons(input, { mesh, polygonOfTriangle }) {
  const points = pointsOf(input);
  const triangles = trianglesOf(input);
  const polygons = polygonsOf(mesh);
  const membersOf = groupBy(triangles.keys(), (face) => [polygonOfTriangle[face]]);
  assert.equal(membersOf.size, polygons.length);
  polygons.forEach((polygon, index) => {
    const members = membersOf.get(index).map((face) => triangles[face]);
    assert.equal(new Set(polygon).size, members.length + 2);
    const sides = members.flatMap(sidesOf);
    const outline = sides.filter(([a, b]) => !sides.some(([c, d]) => c === b && d === a));
    assert.deepEqual(sidesOf(polygon).sort(), outline.sort());
    assert.equal(polygon[0], polygon.toSorted((a, b) => compareRows(points[a], points[b]))[0]);
  });
  const edges = new Set(polygons.flatMap(sidesOf).map(edgeName));
  assert.deepEqual(linesOf(mesh).sort(), linesOf(input).sort());
  assert.ok(linesOf(input).every((line) => edges.has(edgeName(line))));
}
