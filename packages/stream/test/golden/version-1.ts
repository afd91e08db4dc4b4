// What version-1.mpipe holds. Neither may change: every release must read the one as the other.

// prettier-ignore
const FIXED_TYPES = {
  vertex: 1, line: 2, triangle: 3, quad: 4, tetra: 4, hexahedron: 8, wedge: 6, pyramid: 5,
  pentagonalPrism: 10, hexagonalPrism: 12, line3: 3, triangle6: 6, quad8: 8, tetra10: 10,
  hexahedron20: 20, wedge15: 15, pyramid13: 13, quad9: 9, hexahedron27: 27, wedge18: 18,
  pyramid14: 14,
};
const KEY = 2 ** 53 - 1;

const attribute = (name, size, blend, values) => ({ name, size, blend, values });

const block = (type, indices, number, rest = {}) => ({
  type,
  indices: Uint32Array.from(indices),
  cellNumbers: Float64Array.of(number),
  cellAttributes: [],
  cornerAttributes: [],
  ...rest,
});

const chunk = (mesh, shared, keys, closes) => ({
  mesh,
  shared: Uint32Array.from(shared),
  keys: Float64Array.from(keys),
  closes: Float64Array.from(closes),
});

export const metadata = {
  units: 'µm',
  coordinateSystem: 'EPSG:32633',
  comments: ['one', '二'],
  labels: [{ attribute: 'material', value: -3, name: 'steel', dimension: 2 }],
  seeds: [
    { kind: 'hole', position: [0.25, 0.25, 0] },
    { kind: 'region', position: [1, 2, 3e10], label: 70_000, maxSize: 0.1 },
  ],
  assets: [
    { kind: 'texture', name: 'skin.png', data: Uint8Array.of(137, 80, 78) },
    { kind: 'mtl', name: 'skin.mtl' },
  ],
};

const everyType = {
  positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
  vertexNumbers: Float64Array.of(4, 0, 1, 2),
  vertexAttributes: [attribute('color', 1, 'interpolate', Uint8Array.of(255, 0, 0, 9))],
  cells: Object.entries(FIXED_TYPES).map(([type, length], i) =>
    block(
      type,
      Array.from({ length }, (_, corner) => corner % 4),
      i + 2,
    ),
  ),
};

const loops = {
  positions: Float64Array.of(1, 0, 0, 0, 1, 0, 0.1, 1e300, -0),
  vertexNumbers: Float64Array.of(0, 1, 3),
  vertexAttributes: [],
  cells: [
    block('polygon', [0, 1, 2, 2, 1, 0], 1, {
      offsets: Uint32Array.of(0, 6),
      loopStarts: Uint8Array.of(0, 0, 0, 1, 0, 0),
      cellAttributes: [
        attribute('material', 1, 'inherit', Int32Array.of(-3)),
        attribute('normal', 3, 'normalize', Float32Array.of(0, 0, 1)),
        ...[Int8Array, Int16Array, Uint16Array, Uint32Array].map((Type) =>
          attribute(Type.name, 1, 'inherit', Type.of(-1)),
        ),
      ],
      cornerAttributes: [attribute('u', 1, 'interpolate', Float64Array.of(0, 1, 2, 3, 4, NaN))],
    }),
    block('polyhedron', [0, 1, 2, 2, 1, 0], 0, {
      offsets: Uint32Array.of(0, 6),
      loopStarts: Uint8Array.of(0, 0, 0, 1, 0, 0),
    }),
  ],
};

const nothing = {
  positions: new Float64Array(0),
  vertexNumbers: new Float64Array(0),
  vertexAttributes: [],
  cells: [],
};

export const chunks = [
  chunk({ ...everyType, metadata }, [1, 2], [KEY, 0], []),
  chunk(loops, [0, 1], [KEY, 0], [0]),
  chunk(nothing, [], [], [KEY, 5]),
];
