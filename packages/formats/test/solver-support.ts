import { CELL_TYPES, SOLID_FACES, createAttribute } from '@meshpipe/core/internal';
import { valuesOf } from './support.js';

/** Lines of a file, written with semicolons between them. */
export const lines = (text) => `${text.replace(/\s*;\s*/g, '\n').trim()}\n`;

/** A mesh as plain arrays. */
export function summary({ positions, vertexAttributes, cells }) {
  const blocks = cells.map(({ type, indices, cellAttributes }) => [
    type,
    { indices: [...indices], ...valuesOf(cellAttributes) },
  ]);
  return {
    positions: [...positions],
    ...valuesOf(vertexAttributes),
    ...Object.fromEntries(blocks),
  };
}

export function block(type, indices, attributes = {}) {
  const cellAttributes = Object.entries(attributes).map(([name, values]) =>
    createAttribute(name, (values.length * CELL_TYPES[type].corners) / indices.length, values),
  );
  return { type, indices: Uint32Array.from(indices), cellAttributes, cornerAttributes: [] };
}

const digits = (text) => text.split(' ').map((word) => [...word].map(Number));

/** VTK's corners, and then the corners that each further node lies between. */
const SHAPES = {
  vertex: ['000', ''],
  line: ['000 400', '01'],
  triangle: ['000 400 040', '01 12 20'],
  quad: ['000 400 440 040', '01 12 23 30 0123'],
  tetra: ['000 400 040 004', '01 12 20 03 13 23'],
  hexahedron: [
    '000 400 440 040 004 404 444 044',
    '01 12 23 30 45 56 67 74 04 15 26 37 0374 1265 0154 3267 0123 4567 01234567',
  ],
  wedge: ['000 040 400 004 044 404', '01 12 20 34 45 53 03 14 25 0143 1254 2035'],
  pyramid: ['000 400 440 040 224', '01 12 23 30 04 14 24 34 0123'],
};

const meanOf = (points) =>
  [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

/** The nodes of a straight-sided cell with these corners, in VTK's order. */
export function nodesOf(type, corners = digits(SHAPES[CELL_TYPES[type].linear][0])) {
  const between = digits(SHAPES[CELL_TYPES[type].linear][1]);
  const further = between.map((ends) => meanOf(ends.map((end) => corners[end])));
  return [...corners, ...further].slice(0, CELL_TYPES[type].corners);
}

/** One cell of each type, side by side. */
export function cellsOfTypes(types) {
  const positions = [];
  const cells = types.map((type, place) => {
    const first = positions.length / 3;
    const nodes = nodesOf(type);
    positions.push(...nodes.flatMap(([x, y, z]) => [x + 5 * place, y, z]));
    return block(
      type,
      nodes.map((_, k) => first + k),
      { label: Int32Array.of(place + 1) },
    );
  });
  return { positions: Float64Array.from(positions), vertexAttributes: [], cells };
}

/** Whether the first face of a solid with these corners looks away from its middle. */
export function isRightHanded(type, corners) {
  const [a, b, c] = SOLID_FACES[type][0].map((corner) => corners[corner]);
  const [u, v, w] = [b, c, meanOf(corners)].map((point) => point.map((x, axis) => x - a[axis]));
  const normal = [0, 1, 2].map(
    (k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3],
  );
  return normal.reduce((sum, x, axis) => sum + x * w[axis], 0) < 0;
}

// prettier-ignore
export const GMSH_TYPES = [
  'vertex', 'line', 'triangle', 'quad', 'tetra', 'hexahedron', 'wedge', 'pyramid', 'line3',
  'triangle6', 'quad8', 'tetra10', 'hexahedron20', 'wedge15', 'pyramid13', 'quad9', 'hexahedron27',
  'wedge18', 'pyramid14',
];

export const GMSH_FORMS = ['4.1', '2.2'].flatMap((mshVersion) =>
  [false, true].map((ascii) => ({ mshVersion, ascii })),
);

/** Two tetrahedra and two triangles, with groups, names and fields. */
export const LABELLED = {
  positions: Float64Array.of(0, 0, 0, 0.1, 0, 0, 0, 1 / 3, 0, 0, 0, 1e-3, 1.5, 1, 1),
  vertexAttributes: [
    createAttribute('heat', 1, Float64Array.of(0.5, 1, 2, 3, -1e300)),
    createAttribute(
      'flow',
      3,
      Float64Array.from({ length: 15 }, (_, i) => i / 7),
    ),
  ],
  cells: [
    block('triangle', [0, 2, 1, 0, 1, 3], {
      label: Int32Array.of(7, 0),
      cost: Float64Array.of(1, 2),
    }),
    block('tetra', [0, 1, 2, 3, 1, 2, 3, 4], {
      label: Int32Array.of(7, 2),
      cost: Float64Array.of(3, 0.1),
    }),
  ],
  metadata: {
    labels: [
      { attribute: 'label', value: 7, name: 'wall #1', dimension: 2 },
      { attribute: 'label', value: 7, name: 'béton armé', dimension: 3 },
    ],
  },
};
