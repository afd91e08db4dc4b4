// Toy kernels for the drivers. Plain JavaScript, because workers load this file as it is.
import { threadId } from 'node:worker_threads';
import { MeshpipeError, createAttribute, createBlock, createMesh } from '@meshpipe/core';
import {
  carryCells,
  defineRingSweep,
  defineSweep,
  defineTask,
  divideChunk,
  keepCells,
  scratchAttribute,
  scratchName,
} from '@meshpipe/stream/internal';

const here = import.meta.url;
const CORNERS = { vertex: 1, line: 2, triangle: 3, quad: 4, tetra: 4 };
const sum = (values) => values.reduce((a, b) => a + b, 0);
const pointAt = ({ positions }, vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)];

/** The corners of each cell, block after block. */
export function cornersOf(mesh) {
  return mesh.cells.flatMap(({ type, indices, offsets }) => {
    const length = offsets ? offsets.length - 1 : indices.length / CORNERS[type];
    const start = (cell) => offsets?.[cell] ?? cell * CORNERS[type];
    return Array.from({ length }, (_, cell) => [...indices.subarray(start(cell), start(cell + 1))]);
  });
}

/** For each vertex, the least vertex that these cells connect it to. */
export function componentsOf(vertexCount, cells) {
  const parents = [...Array(vertexCount).keys()];
  const root = (v) => (parents[v] === v ? v : (parents[v] = root(parents[v])));
  for (const corners of cells) {
    const roots = corners.map(root);
    for (const one of roots) parents[one] = Math.min(...roots);
  }
  return parents.map((_, vertex) => root(vertex));
}

export const obey = defineTask(here, 'obey', ({ value, wait = 0, fault }) => {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
  if (fault === 'input') throw new MeshpipeError('input', 'a bad cell');
  if (fault === 'bug') throw new TypeError('a bug');
  if (fault === 'exit') process.exit(7);
  return { value, threadId };
});

export const greedy = defineTask(
  here,
  'greedy',
  (bytes) => bytes,
  (bytes) => bytes,
);

export const scale = defineTask(here, 'scale', ({ mesh, options }) => ({
  mesh: { ...mesh, positions: mesh.positions.map((x) => x * options) },
}));

export function cropMesh(mesh, limit) {
  const isKept = cornersOf(mesh).map((cell) => cell.every((v) => pointAt(mesh, v)[0] < limit));
  return keepCells(mesh, Uint8Array.from(isKept));
}

export const crop = defineTask(here, 'crop', ({ mesh, options }) => cropMesh(mesh, options));

export const listOwned = defineTask(here, 'listOwned', ({ mesh, owned, shared, sharedIds }) => {
  const ids = mesh.vertexAttributes.find(({ name }) => name === 'id').values;
  return {
    owned: [...ids].filter((_, vertex) => owned[vertex]),
    shared: Array.from(shared, (vertex, i) => [ids[vertex], sharedIds[i]]),
  };
});

/** Joins pairs of lines at unlocked vertices. A scratch sum counts the first lines' ends. */
export const shortenWire = defineTask(here, 'shortenWire', ({ mesh, locked }) => {
  const lines = cornersOf(mesh);
  const ends =
    mesh.vertexAttributes.find(({ name }) => name === scratchName('ends'))?.values ??
    Float64Array.from(locked, (_, v) => lines.flat().filter((end) => end === v).length);
  const lineFrom = new Map(lines.map((line) => [line[0], line]));
  let changes = 0;
  for (const line of lines) {
    const next = lineFrom.get(line[1]);
    if (line.isGone || !next || next.isGone || locked[line[1]]) continue;
    ends[line[0]] += ends[line[1]];
    line[1] = next[1];
    next.isGone = true;
    changes++;
  }
  const kept = lines.filter(({ isGone }) => !isGone);
  const edited = {
    ...mesh,
    vertexAttributes: [scratchAttribute('ends', 1, ends)],
    cells: [createBlock('line', kept.flat())],
  };
  const part = keepCells(edited, new Uint8Array(kept.length).fill(1));
  return { ...part, changes, outcome: sum(part.mesh.vertexAttributes[0].values) };
});

/** Halves each line that is longer than `options` and has no locked end. */
export const refineWire = defineTask(here, 'refineWire', ({ mesh, locked, options }) => {
  const positions = [...mesh.positions];
  const lines = cornersOf(mesh).flatMap(([a, b]) => {
    if (locked[a] || locked[b] || positions[3 * b] - positions[3 * a] <= options) return [a, b];
    const middle = positions.push((positions[3 * a] + positions[3 * b]) / 2, 0, 0) / 3 - 1;
    return [a, middle, middle, b];
  });
  const changes = positions.length / 3 - locked.length;
  return { mesh: createMesh(positions, [createBlock('line', lines)]), changes, outcome: changes };
});

/** Walks along a wire from x = `options`. Only the lines at the walker stay active. */
export const walkWire = defineTask(here, 'walkWire', ({ mesh, locked, options }) => {
  const lines = cornersOf(mesh).map((ends) => ends.map((vertex) => mesh.positions[3 * vertex]));
  const starts = new Set(lines.map(([start]) => start));
  let reached = options;
  while (starts.has(reached)) reached++;
  const isActive = Uint8Array.from(lines, (ends) => Number(ends.includes(reached)));
  return { ...divideChunk(mesh, locked, isActive), changes: reached - options, outcome: reached };
});

/** Tells each line that the chunk sees, as the ids of its ends. */
export const listLines = defineTask(here, 'listLines', ({ mesh, ghosts }) => {
  const ids = mesh.vertexAttributes.find(({ name }) => name === 'id').values;
  const spell = (cells, type) =>
    cornersOf({ cells: cells.filter((block) => block.type === type) }).map((corners) =>
      corners.map((vertex) => ids[vertex]),
    );
  const outcome = {
    triangles: spell(mesh.cells, 'triangle'),
    lines: spell(mesh.cells, 'line'),
    ghosts: spell(ghosts, 'line'),
  };
  return { mesh, changes: 0, outcome };
});

/** Moves each vertex to the mean of the corners of its cells. Its sums depend on their order. */
export function smoothMesh(mesh, steps) {
  const cells = cornersOf(mesh);
  let { positions } = mesh;
  for (let step = 0; step < steps; step++) {
    const sums = Float64Array.from(positions);
    const counts = new Float64Array(positions.length).fill(1);
    for (const corners of cells) {
      for (const to of corners) {
        for (const from of corners) {
          for (let axis = 0; axis < 3; axis++) {
            sums[3 * to + axis] += positions[3 * from + axis];
            counts[3 * to + axis]++;
          }
        }
      }
    }
    positions = positions.map((_, i) => sums[i] / counts[i]);
  }
  return { ...mesh, positions };
}

export const smooth = defineRingSweep(here, 'smooth', {
  rings: (steps) => steps,
  run: (mesh, steps, owned) => ({
    edited: { mesh: smoothMesh(mesh, steps) },
    summary: { cells: sum(owned.cells), vertices: sum(owned.vertices) },
  }),
});

/** Four triangles for each. A midpoint is named by its parents, or by its place. */
export function subdivideMesh(mesh, by) {
  const positions = [...mesh.positions];
  const width = by === 'parents' ? 2 : 3;
  const rows = Array((width * positions.length) / 3).fill(NaN);
  const middles = new Map();
  const middle = (a, b) => {
    const edge = `${Math.min(a, b)} ${Math.max(a, b)}`;
    if (!middles.has(edge)) {
      const point = pointAt(mesh, a).map((x, axis) => (x + pointAt(mesh, b)[axis]) / 2);
      middles.set(edge, positions.push(...point) / 3 - 1);
      rows.push(...(by === 'parents' ? [a, b] : point));
    }
    return middles.get(edge);
  };
  const corners = cornersOf(mesh).flatMap(([a, b, c]) => {
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    return [a, ab, ca, b, bc, ab, c, ca, bc, ab, bc, ca];
  });
  return {
    mesh: createMesh(positions, [createBlock('triangle', corners)]),
    cellSources: Uint32Array.from({ length: corners.length / 3 }, (_, cell) => cell >> 2),
    names: { by, width, rows: Float64Array.from(rows) },
  };
}

export const subdivide = defineRingSweep(here, 'subdivide', {
  rings: ({ steps }) => steps,
  run: (mesh, { steps, by }) => ({ edited: subdivideMesh(smoothMesh(mesh, steps), by) }),
});

/** Gives each cell the size of its component, once no open vertex is in it. */
export function measureRegions({ mesh, open }) {
  const cells = cornersOf(mesh);
  const componentOf = componentsOf(open.length, cells);
  const openOnes = new Set(componentOf.filter((_, vertex) => open[vertex]));
  const sizes = new Uint32Array(open.length);
  for (const [first] of cells) sizes[componentOf[first]]++;
  const unsettled = Uint8Array.from(cells, ([first]) => openOnes.has(componentOf[first]));
  const sizeOfCell = Uint32Array.from(cells, ([first]) => sizes[componentOf[first]]);
  const block = { ...mesh.cells[0], cellAttributes: [createAttribute('size', 1, sizeOfCell)] };
  return {
    settled: keepCells(
      { ...mesh, cells: cells.length > 0 ? [block] : [] },
      unsettled.map((flag) => 1 - flag),
    ),
    carried: carryCells({ mesh, open }, unsettled, 0),
    summary: cells.length,
  };
}

export const sizeRegions = defineSweep(here, 'sizeRegions', measureRegions);

export const neverSettle = defineSweep(here, 'neverSettle', ({ mesh }) => ({ carried: { mesh } }));

export const fillBytes = defineTask(import.meta.url, 'fillBytes', ({ length, value }) =>
  new Uint8Array(length).fill(value),
);
