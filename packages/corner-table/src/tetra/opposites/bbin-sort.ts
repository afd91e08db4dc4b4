// Pairs faces (u, v, x), with u < v < x, by binning on u, then on v, then on x. It compares no two
// faces, so it is linear however many cells meet at a vertex or an edge.
//
// A tetrahedron a < b < c < d has three faces in the bin of a and one in the bin of b. So it needs
// two entries where its wedges would need twelve, and each face is met once from each side.
import { NONE, groupIndices, type Groups } from '@meshpipe/core/internal';
import { pair, type Builder } from './pairing.js';

/** A bit for each two of four vertices, set where the later one is less. It takes no branch. */
function comparisons(a: number, b: number, c: number, d: number): number {
  const ofFirst = ((b - a) >>> 31) | (((c - a) >>> 31) << 1) | (((d - a) >>> 31) << 2);
  return ofFirst | (((c - b) >>> 31) << 3) | (((d - b) >>> 31) << 4) | (((d - c) >>> 31) << 5);
}

/** By `comparisons`: the places of the four vertices in ascending order, in two bits each. */
const ORDERS = new Uint8Array(64);
for (let order = 0; order < 256; order++) {
  const places = [0, 2, 4, 6].map((shift) => (order >> shift) & 3);
  const [a, b, c, d] = [0, 1, 2, 3].map((place) => places.indexOf(place));
  if (Math.min(a, b, c, d) === 0) ORDERS[comparisons(a, b, c, d)] = order;
}

const orderAt = (vertices: Int32Array, first: number): number =>
  ORDERS[
    comparisons(vertices[first], vertices[first + 1], vertices[first + 2], vertices[first + 3])
  ];

/** Entry 2t goes to bin 2a, and entry 2t + 1 to bin 2b + 1. */
function binOfEntries(vertices: Int32Array): Uint32Array {
  const bins = new Uint32Array(vertices.length / 2);
  for (let first = 0; first < vertices.length; first += 4) {
    const order = orderAt(vertices, first);
    const a = vertices[first + (order & 3)];
    const b = vertices[first + ((order >> 2) & 3)];
    bins[first >> 1] = 2 * a;
    bins[(first >> 1) + 1] = 2 * b + 1;
  }
  return bins;
}

/** The faces at one vertex u are rows of these columns. The rows with one v form a list. */
const V = 0;
const X = 1;
const CORNER = 2;
const NEXT_ROW = 3;
const ROW = 4;

/** @param heads By v: the last row of its list. */
function addFace(
  rows: Int32Array,
  heads: Int32Array,
  row: number,
  v: number,
  x: number,
  corner: number,
): void {
  rows[row + NEXT_ROW] = heads[v];
  rows[row + V] = v;
  rows[row + X] = x;
  rows[row + CORNER] = corner;
  heads[v] = row;
}

/** Lists the faces whose lowest vertex is `u`, and returns where their rows end. */
function listFaces(
  vertices: Int32Array,
  { starts, members }: Groups,
  u: number,
  rows: Int32Array,
  heads: Int32Array,
): number {
  const middle = starts[2 * u + 1];
  const end = starts[2 * u + 2];
  let row = 0;
  for (let i = starts[2 * u]; i < middle; i++, row += 3 * ROW) {
    const first = members[i] << 1;
    const order = orderAt(vertices, first);
    const cornerB = first + ((order >> 2) & 3);
    const cornerC = first + ((order >> 4) & 3);
    const cornerD = first + (order >> 6);
    const b = vertices[cornerB];
    const c = vertices[cornerC];
    const d = vertices[cornerD];
    addFace(rows, heads, row, b, c, cornerD);
    addFace(rows, heads, row + ROW, b, d, cornerC);
    addFace(rows, heads, row + 2 * ROW, c, d, cornerB);
  }
  for (let i = middle; i < end; i++, row += ROW) {
    const first = (members[i] >> 1) << 2;
    const order = orderAt(vertices, first);
    const c = vertices[first + ((order >> 4) & 3)];
    addFace(rows, heads, row, c, vertices[first + (order >> 6)], first + (order & 3));
  }
  return row;
}

/**
 * Pairs the faces of each list by x, and empties the lists.
 * @param lastRows By x: the row that had it last. One left from another u or v fails the test below.
 */
function pairFaces(
  rows: Int32Array,
  end: number,
  heads: Int32Array,
  lastRows: Int32Array,
  opposites: Int32Array,
): number {
  for (let top = end - ROW; top >= 0; top -= ROW) {
    const v = rows[top + V];
    if (heads[v] === NONE) continue;
    heads[v] = NONE;
    for (let row = top; row !== NONE; row = rows[row + NEXT_ROW]) {
      const x = rows[row + X];
      const last = lastRows[x];
      lastRows[x] = row;
      if (last <= row || last >= end || rows[last + V] !== v || rows[last + X] !== x) continue;
      if (!pair(opposites, rows[last + CORNER], rows[row + CORNER])) return rows[row + CORNER];
    }
  }
  return NONE;
}

function mostFacesAtVertex({ starts }: Groups): number {
  let most = 0;
  for (let bin = 0; bin + 2 < starts.length; bin += 2) {
    most = Math.max(most, 3 * (starts[bin + 1] - starts[bin]) + starts[bin + 2] - starts[bin + 1]);
  }
  return most;
}

export const bbinSort: Builder = (vertices, vertexCount, opposites) => {
  const bins = groupIndices(binOfEntries(vertices), 2 * vertexCount);
  const rows = new Int32Array(ROW * mostFacesAtVertex(bins));
  const heads = new Int32Array(vertexCount).fill(NONE);
  const lastRows = new Int32Array(vertexCount);
  for (let u = 0; u < vertexCount; u++) {
    const end = listFaces(vertices, bins, u, rows, heads);
    const crowded = pairFaces(rows, end, heads, lastRows, opposites);
    if (crowded !== NONE) return crowded;
  }
  return NONE;
};
