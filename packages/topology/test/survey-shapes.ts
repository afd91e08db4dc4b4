// Small complexes as lists of points, and an oracle for them that shares no code with the survey.
import { createBlock, createMesh } from '@meshpipe/core';
import { seededRandom, shuffled } from '../../../test/support/meshes.js';

const TYPES = [undefined, 'vertex', 'line', 'triangle', 'quad'];

/** Cells are lists of points, and equal points are one vertex. */
export function meshOf(cells, unused = []) {
  const ids = new Map();
  const idOf = (point) =>
    (ids.get(`${point}`) ?? ids.set(`${point}`, [ids.size, point]).get(`${point}`))[0];
  const blocks = ['vertex', 'line', 'triangle', 'polygon', 'quad'].flatMap((type) => {
    const own = cells.filter((cell) => (TYPES[cell.length] ?? 'polygon') === type);
    const offsets = [0];
    for (const cell of own) offsets.push(offsets.at(-1) + cell.length);
    const indices = own.flatMap((cell) => cell.map(idOf));
    return own.length > 0
      ? [createBlock(type, indices, type === 'polygon' ? offsets : undefined)]
      : [];
  });
  return createMesh([...[...ids.values()].flatMap(([, point]) => point), ...unused.flat()], blocks);
}

const step = (point, axis, by = 1) => point.with(axis % 3, point[axis % 3] + by);

/** The unit square at a corner, looking along an axis. */
export function square(corner, axis) {
  const second = step(corner, axis + 1);
  return [corner, second, step(second, axis + 2), step(corner, axis + 2)];
}

/** The squares of cubes of side n, wound outwards. One that two cubes share is there once. */
export function cubes(corners, n = 1) {
  const squares = new Map();
  for (const corner of corners) {
    for (let k = 0; k < 6 * n * n; k++) {
      const [axis, isFar, place] = [k % 3, Math.floor(k / 3) % 2, Math.floor(k / 6)];
      const onSide = step(corner, axis, isFar * n);
      const face = square(
        step(step(onSide, axis + 1, place % n), axis + 2, Math.floor(place / n)),
        axis,
      );
      squares.set(`${face}`, isFar ? face : face.toReversed());
    }
  }
  return [...squares.values()];
}

export const halved = (cells) =>
  cells.flatMap((cell) =>
    cell.length === 4 ? [cell.slice(0, 3), [cell[0], cell[2], cell[3]]] : [cell],
  );

export const edgesOf = (cell) => cell.map((point, i) => [point, cell[(i + 1) % cell.length]]);

/** Squares, wires and points of a grid, in any order and winding. Some squares are there twice. */
export function randomComplex(seed, side, share) {
  const random = seededRandom(seed);
  const cells = [];
  for (let k = 0; k < 3 * side ** 3; k++) {
    const corner = [3, 3 * side, 3 * side * side].map((unit) => Math.floor(k / unit) % side);
    if (random() < share) cells.push(square(corner, k % 3));
    if (random() < 0.01) cells.push(square(corner, k % 3));
    if (random() < 0.05) cells.push([corner, step(corner, k % 3)]);
    if (random() < 0.01) cells.push([corner]);
  }
  const wound = cells.map((cell) => (random() < 0.5 ? cell.toReversed() : cell));
  return shuffled(wound, seed);
}

/** A grid of quads, with a vertex for each distinct name that `place` gives. */
export function sheet(length, width, place) {
  return Array.from({ length: length * width }, (_, k) => {
    const [i, j] = [k % length, Math.floor(k / length)];
    return [place(i, j), place(i + 1, j), place(i + 1, j + 1), place(i, j + 1)];
  });
}

/** A tube of `sides` round a circle, which comes back turned by `shift` sides, or mirrored. */
export function ring(sections, sides, { shift = 0, isMirrored = false } = {}) {
  return sheet(sections, sides, (i, j) => {
    const back = isMirrored ? sides - j : j + shift;
    const [section, side] = i === sections ? [0, back % sides] : [i, j % sides];
    const along = (2 * Math.PI * section) / sections;
    const round = (2 * Math.PI * (side + (shift * section) / sections)) / sides;
    const radius = 3 + Math.cos(round);
    return [radius * Math.cos(along), radius * Math.sin(along), Math.sin(round)];
  });
}

/** How many groups the lists fall into when those with a common entry are joined. */
export function countGroups(lists) {
  const parents = new Map();
  const find = (key) => (parents.has(key) ? find(parents.get(key)) : key);
  for (const [first, ...rest] of lists) {
    for (const key of rest) if (find(key) !== find(first)) parents.set(find(key), find(first));
  }
  return new Set(lists.map(([first]) => find(first))).size;
}

function rankModulo2(columns) {
  const bitOf = new Map([...new Set(columns.flat())].map((key, bit) => [key, 1n << BigInt(bit)]));
  const basis = [];
  for (const column of columns) {
    let bits = column.reduce((sum, key) => sum ^ bitOf.get(key), 0n);
    for (const other of basis) if ((bits ^ other) < bits) bits ^= other;
    if (bits !== 0n) basis.push(bits);
  }
  return basis.length;
}

const nameOf = (points) => points.map(String).sort().join(' ');

/** The figures of a report, straight from their definitions. */
export function expectedOf(cells) {
  const faces = cells.filter((cell) => cell.length > 2).map((face) => edgesOf(face).map(nameOf));
  const distinct = [...new Map(faces.map((face) => [`${face.toSorted()}`, face])).values()];
  const uses = new Map();
  for (const edge of faces.flat()) uses.set(edge, (uses.get(edge) ?? 0) + 1);
  const lines = new Set(cells.filter((cell) => cell.length === 2).map(nameOf));
  const wires = [...lines].filter((line) => !uses.has(line)).map((wire) => wire.split(' '));
  const edges = [...[...uses.keys()].map((edge) => edge.split(' ')), ...wires];
  const vertices = [...new Set(cells.flat().map(String))];
  const isPinch = (vertex) => {
    const at = faces.map((face) => face.filter((edge) => edge.split(' ').includes(vertex)));
    const fans = countGroups(at.filter((own) => own.length > 0));
    return fans > 1 || wires.filter((wire) => wire.includes(vertex)).length > (fans > 0 ? 0 : 2);
  };
  const crowded = [...uses].filter(([, count]) => count > 2).map(([edge]) => edge.split(' '));
  const pinches = vertices.filter(isPinch);
  const [first, second] = [rankModulo2(edges), rankModulo2(distinct)];
  return {
    vertices: vertices.length,
    edges: edges.length,
    faces: faces.length,
    wires: wires.length,
    components: countGroups(cells.map((cell) => cell.map(String))),
    edgeComponents: countGroups(faces),
    wireWebs: countGroups(wires),
    boundaryEdges: [...uses.values()].filter((count) => count === 1).length,
    nonManifoldEdges: crowded.length,
    nonManifoldVertices: pinches.length,
    singularVertices: new Set([...pinches, ...crowded.flat()]).size,
    repeatedFaces: faces.length - distinct.length,
    euler: vertices.length - edges.length + faces.length,
    betti: [vertices.length - first, edges.length - first - second, distinct.length - second],
  };
}
