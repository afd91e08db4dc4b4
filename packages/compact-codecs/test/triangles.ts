// Surfaces as plain lists of triangles, and the trip of such a list through a codec.
import { RangeDecoder, RangeEncoder } from '@meshpipe/compact-codecs/entropy';
import Delaunator from 'delaunator';
import { expect } from 'vitest';
import { rowsOf, seededRandom } from '../../../test/support/meshes.js';
import { ICOSAHEDRON, TETRAHEDRON, sidesOf } from '../../../test/support/polygons.js';
import { ClassicDialect } from '../dist/cells/cut-border/classic.js';
import { cutBorderEncoder } from '../dist/cells/cut-border/encode.js';
import { BORDER } from '../dist/cells/cut-border/machine.js';
import { CELL_DECODERS } from '../dist/cells/decoders.js';
import { CELL_ENCODERS } from '../dist/cells/encoders.js';
import { unspell } from '../dist/cells/edgebreaker/decode.js';
import { surfaceOf } from '../dist/cells/surface/orient.js';

export const CODECS = Object.keys(CELL_ENCODERS.triangle);

export const countOf = (triangles) => triangles.flat().reduce((n, v) => Math.max(n, v + 1), 0);

export const surface = (triangles) =>
  surfaceOf(Uint32Array.from(triangles.flat()), countOf(triangles));

/** Figure 6.4a of the thesis. Its outer face is the first triangle. */
export const FIGURE = 'CCCCRCCCCRCSCRCCSLERLECCRCRRRRE';

export function spelt(word) {
  const letters = Uint8Array.from(`S${word}`, (letter) => 'CRLSE'.indexOf(letter));
  return rowsOf(unspell({ letters, handles: new Map() }), 3);
}

export function encode(codec, indices, vertexCount) {
  const encoder = new RangeEncoder();
  const sources = CELL_ENCODERS.triangle[codec](encoder, indices, vertexCount);
  return { sources, bits: encoder.bitCount, bytes: encoder.finish() };
}

export const decode = (codec, bytes, cellCount, vertexCount) =>
  CELL_DECODERS.triangle[codec](new RangeDecoder(bytes), cellCount, vertexCount);

/** Checks that each triangle comes back once, not turned over, with its vertices renamed 1 to 1. */
export function roundTrip(codec, triangles, vertexCount = countOf(triangles)) {
  const indices = Uint32Array.from(triangles.flat());
  const { sources, bits, bytes } = encode(codec, indices, vertexCount);
  const decoded = decode(codec, bytes, triangles.length, vertexCount);
  const names = new Map();
  sources.forEach((source, corner) => names.set(indices[source], decoded[corner]));
  const isRight = (source, corner) => {
    const first = sources[corner - (corner % 3)];
    const turned = first - (first % 3) + ((first + corner) % 3);
    const name = decoded[corner];
    return source === turned && names.get(indices[source]) === name && name < vertexCount;
  };
  expect({
    codec,
    corners: [new Set(sources).size, decoded.length],
    vertices: new Set(names.values()).size,
    isRight: sources.every(isRight),
  }).toEqual({
    codec,
    corners: [indices.length, indices.length],
    vertices: names.size,
    isRight: true,
  });
  return { bits, bytes, decoded, bitsPerVertex: bits / vertexCount };
}

/** How many edges of a surface's border need the border symbol, when borders are cheap. */
export function countExplicitBorders(manifold) {
  let count = 0;
  const code = () => (_, symbol) => {
    if (symbol === BORDER) count++;
    return symbol;
  };
  const dialect = new ClassicDialect({ code, hasCheapBorders: true });
  cutBorderEncoder(() => dialect)(new RangeEncoder(), manifold);
  return count;
}

export const bipyramid = (n) =>
  Array.from({ length: n }, (_, i) => [
    [i, (i + 1) % n, n],
    [(i + 1) % n, i, n + 1],
  ]).flat();

export function icosphere(levels) {
  if (levels === 0) return ICOSAHEDRON;
  const coarse = icosphere(levels - 1);
  const first = countOf(coarse);
  const middles = new Map();
  const middle = ([a, b]) => {
    const key = Math.min(a, b) * first + Math.max(a, b);
    if (!middles.has(key)) middles.set(key, first + middles.size);
    return middles.get(key);
  };
  return coarse.flatMap(([a, b, c]) => {
    const [ab, bc, ca] = sidesOf([a, b, c]).map(middle);
    // prettier-ignore
    return [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]];
  });
}

/** The hull of random points on a sphere: seen from one of them, it is a Delaunay triangulation. */
export function randomHull(count, seed = 1) {
  const random = seededRandom(seed);
  const points = Array.from({ length: count - 1 }, () => {
    const [z, turn] = [2 * random() - 1, 2 * Math.PI * random()];
    const radius = Math.sqrt((1 + z) / (1 - z));
    return [radius * Math.cos(turn), radius * Math.sin(turn)];
  });
  const { triangles, hull } = Delaunator.from(points);
  return [...rowsOf(triangles, 3), ...sidesOf([...hull]).map(([a, b]) => [b, a, count - 1])];
}

/** Genus 0 and as irregular as can be: a tetrahedron with faces split, and then edges flipped. */
export function randomSphere(count, flips, seed) {
  const random = seededRandom(seed);
  const apexes = new Map();
  const key = (a, b) => a * count + b;
  const put = (...t) => t.forEach((v, k) => apexes.set(key(v, t[(k + 1) % 3]), t[(k + 2) % 3]));
  const edges = [];
  for (const triangle of TETRAHEDRON) {
    put(...triangle);
    edges.push(...sidesOf(triangle).filter(([a, b]) => a < b));
  }
  for (let v = 4; v < count; v++) {
    const [a, b] = edges[Math.floor(random() * edges.length)];
    for (const [from, to] of sidesOf([a, b, apexes.get(key(a, b))])) {
      put(from, to, v);
      edges.push(random() < 0.5 ? [from, v] : [v, from]);
    }
  }
  for (let i = 0; i < flips; i++) {
    const at = Math.floor(random() * edges.length);
    const [a, b] = edges[at];
    const [c, d] = [apexes.get(key(a, b)), apexes.get(key(b, a))];
    if (apexes.has(key(c, d))) continue;
    apexes.delete(key(a, b));
    apexes.delete(key(b, a));
    put(c, a, d);
    put(d, b, c);
    edges[at] = [c, d];
  }
  const all = [...apexes].map(([edge, c]) => [Math.floor(edge / count), edge % count, c]);
  return all.filter(([a, b, c]) => a < b && a < c);
}

/** An n by n grid with its ends joined: a band, or with its sides joined too a torus. */
export function band(n, { isTwisted = false, isClosed = false } = {}) {
  const rows = isClosed ? n : n + 1;
  const at = (i, j) => (i < n ? i * rows + (j % rows) : (isTwisted ? n - j : j) % rows);
  return Array.from({ length: n * n }, (_, k) => {
    const [i, j] = [Math.floor(k / n), k % n];
    return [
      [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
      [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
    ];
  }).flat();
}

/** Joins pairs of far triangles of a sphere by tubes. */
export function withHandles(sphere, genus) {
  const mouths = [];
  const near = new Set();
  for (const triangle of sphere) {
    if (mouths.length === 2 * genus || triangle.some((v) => near.has(v))) continue;
    mouths.push(triangle);
    for (const other of sphere.filter((t) => t.some((v) => triangle.includes(v)))) {
      other.forEach((v) => near.add(v));
    }
  }
  const tubes = mouths.slice(0, genus).flatMap((from, i) => {
    const to = mouths[genus + i].toReversed();
    return [0, 1, 2].flatMap((k) => [
      [from[k], from[(k + 1) % 3], to[k]],
      [from[(k + 1) % 3], to[(k + 1) % 3], to[k]],
    ]);
  });
  return [...sphere.filter((triangle) => !mouths.includes(triangle)), ...tubes];
}
