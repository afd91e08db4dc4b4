// Small meshes for tests, and plain, slow views of them that share no code with the product.
import { createAttribute, createBlock, createMesh } from '@meshpipe/core';
import { CELL_TYPES } from '@meshpipe/core/internal';
import fc from 'fast-check';

export function seededRandom(seed) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function shuffled(items, seed) {
  const random = seededRandom(seed);
  return items
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

export function triangleMesh(points, triangles) {
  return createMesh(points.flat(), [createBlock('triangle', triangles.flat())]);
}

function sheet(n, rowLength, place) {
  const points = [];
  for (let j = 0; j < rowLength; j++) for (let i = 0; i < rowLength; i++) points.push(place(i, j));
  const id = (i, j) => (i % rowLength) + (j % rowLength) * rowLength;
  const triangles = [];
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      triangles.push([id(i, j), id(i + 1, j), id(i + 1, j + 1)]);
      triangles.push([id(i, j), id(i + 1, j + 1), id(i, j + 1)]);
    }
  }
  return triangleMesh(points, triangles);
}

/** The unit square in 2n² triangles, facing up. */
export function grid(n, height = () => 0) {
  return sheet(n, n + 1, (i, j) => [i / n, j / n, height(i / n, j / n)]);
}

/** A closed torus of 2n² triangles, with ripples of this height on one side. */
export function torus(n, ripple = 0) {
  return sheet(n, n, (i, j) => {
    const [u, v] = [(2 * Math.PI * i) / n, (2 * Math.PI * j) / n];
    const r = 0.4 + ripple * Math.max(0, Math.cos(u)) ** 2 * Math.sin(13 * u) * Math.sin(7 * v);
    const ring = 1 + r * Math.cos(v);
    return [ring * Math.cos(u), ring * Math.sin(u), r * Math.sin(v)];
  });
}

/** The surface of the unit cube in 12n² triangles, facing out. */
export function cube(n) {
  const points = [];
  const ids = new Map();
  const triangles = [];
  const id = (point) => {
    if (!ids.has(`${point}`)) ids.set(`${point}`, points.push(point.map((x) => x / n)) - 1);
    return ids.get(`${point}`);
  };
  for (let face = 0; face < 6; face++) {
    const [axis, side] = [face >> 1, face & 1];
    for (let k = 0; k < n * n; k++) {
      const quad = [0, 1, 3, 2].map((corner) => {
        const point = [0, 0, 0];
        point[axis] = side * n;
        point[(axis + 1) % 3] = (k % n) + (corner & 1);
        point[(axis + 2) % 3] = Math.floor(k / n) + (corner >> 1);
        return id(point);
      });
      if (!side) quad.reverse();
      triangles.push([quad[0], quad[1], quad[2]], [quad[0], quad[2], quad[3]]);
    }
  }
  return triangleMesh(points, triangles);
}

export function rowsOf(values, size) {
  return Array.from({ length: values.length / size }, (_, row) =>
    Array.from(values.subarray(row * size, (row + 1) * size)),
  );
}

export const pointsOf = (mesh) => rowsOf(mesh.positions, 3);

export function trianglesOf(mesh) {
  const block = mesh.cells.find(({ type }) => type === 'triangle');
  return block ? rowsOf(block.indices, 3) : [];
}

/** The same triangles with vertices and cells in an order that has no locality. */
export function scattered(mesh, seed = 1) {
  const points = pointsOf(mesh);
  const order = shuffled([...points.keys()], seed);
  const placeOf = [];
  order.forEach((vertex, place) => (placeOf[vertex] = place));
  const triangles = trianglesOf(mesh).map((triangle) => triangle.map((vertex) => placeOf[vertex]));
  return triangleMesh(
    order.map((vertex) => points[vertex]),
    shuffled(triangles, seed + 1),
  );
}

/** Nothing where the count varies. */
const CORNERS = Object.fromEntries(
  Object.entries(CELL_TYPES).map(([type, { corners }]) => [type, corners || undefined]),
);

/** Any cells over any vertices: degenerate, non-manifold, unused, with every kind of attribute. */
export function randomMesh(seed, vertexCount, cellsPerType, types) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const fill = (Type, length, limit) => Type.from({ length }, () => below(limit));
  const cells = (vertexCount > 0 && cellsPerType > 0 ? types : []).map((type) => {
    const offsets = [0];
    for (let i = 0; i < cellsPerType; i++)
      offsets.push(offsets[i] + (CORNERS[type] ?? 6 + below(4)));
    const indices = fill(Uint32Array, offsets.at(-1), vertexCount);
    const loopStarts = new Uint8Array(indices.length);
    for (const start of offsets.slice(0, -1)) loopStarts[start + 3] = 1;
    return {
      ...createBlock(type, indices, CORNERS[type] ? undefined : offsets),
      loopStarts: type === 'polyhedron' ? loopStarts : undefined,
      cellAttributes: [createAttribute('label', 1, fill(Int32Array, cellsPerType, 4))],
      cornerAttributes: [createAttribute('uv', 2, fill(Float32Array, 2 * indices.length, 64))],
    };
  });
  return {
    // A coarse lattice, so that some vertices coincide.
    positions: fill(seed % 2 ? Float32Array : Float64Array, 3 * vertexCount, 1 + (seed % 40)),
    vertexAttributes: [
      createAttribute('color', 3, fill(Uint8Array, 3 * vertexCount, 256)),
      createAttribute('id', 1, Uint32Array.from(Array(vertexCount).keys())),
    ],
    cells,
  };
}

export function anyMeshUpTo(vertices, cellsPerType) {
  const types = ['vertex', 'line', 'triangle', 'polygon', 'quad', 'tetra', 'polyhedron'];
  return fc
    .tuple(fc.nat(1_000_000), fc.nat(vertices), fc.nat(cellsPerType), fc.subarray(types))
    .map((parameters) => randomMesh(...parameters));
}

/** Several of the smallest chunks. Its cells join any vertices, which makes every border long. */
export const anyMesh = anyMeshUpTo(900, 300);

function valuesAt(attributes, row) {
  return attributes
    .map(({ name, size, values }) => `${name}=${values.subarray(row * size, (row + 1) * size)}`)
    .sort()
    .join(' ');
}

/** Each vertex as text: its position and its attributes. */
export function spellVertices(mesh) {
  return pointsOf(mesh).map((point, v) => `${point} ${valuesAt(mesh.vertexAttributes, v)}`);
}

/** Each cell as text, block after block, with its vertices spelled out and all that it carries. */
export function spellCells(mesh) {
  const vertices = spellVertices(mesh);
  return mesh.cells.flatMap((block) => {
    const corners = CORNERS[block.type];
    const count = block.offsets ? block.offsets.length - 1 : block.indices.length / corners;
    const startOf = (cell) => block.offsets?.[cell] ?? cell * corners;
    return Array.from({ length: count }, (_, cell) => {
      const words = [block.type, valuesAt(block.cellAttributes, cell)];
      for (let corner = startOf(cell); corner < startOf(cell + 1); corner++) {
        if (block.loopStarts?.[corner]) words.push('|');
        words.push(
          `(${vertices[block.indices[corner]]} ${valuesAt(block.cornerAttributes, corner)})`,
        );
      }
      return words.join(' ');
    });
  });
}

/** Equal for two meshes that differ only in the order of their vertices and cells. */
export function contentOf(mesh) {
  return { vertices: spellVertices(mesh).sort(), cells: spellCells(mesh).sort() };
}

/** The topology of a mesh's triangles. `clashing` edges are run the same way by both their faces. */
export function topologyOf(mesh) {
  const triangles = trianglesOf(mesh);
  const uses = new Map();
  for (const triangle of triangles) {
    triangle.forEach((a, i) => {
      const b = triangle[(i + 1) % 3];
      const key = Math.min(a, b) * 2 ** 26 + Math.max(a, b);
      uses.set(key, [...(uses.get(key) ?? []), a]);
    });
  }
  const edges = [...uses.values()];
  return {
    border: edges.filter((edge) => edge.length === 1).length,
    nonManifold: edges.filter((edge) => edge.length > 2).length,
    clashing: edges.filter((edge) => edge.length === 2 && edge[0] === edge[1]).length,
    euler: new Set(triangles.flat()).size - edges.length + triangles.length,
  };
}
