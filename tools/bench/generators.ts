// Volumes and point clouds for the benchmark. Like triangles.ts, it shares nothing with the product.
import { closeSync, openSync, writeFileSync } from 'node:fs';

export interface Tetrahedra {
  readonly positions: Float64Array;
  readonly indices: Int32Array;
}

type Part = string | NodeJS.ArrayBufferView;

function writeParts(path: string, parts: Iterable<Part>): void {
  const file = openSync(path, 'w');
  for (const part of parts) writeFileSync(file, part);
  closeSync(file);
}

export function seededRandom(): () => number {
  let state = 1;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** The six positive tetrahedra round a cube's diagonal. A corner's bits are its x, y and z. */
const CUBE_CORNERS = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** `side`³ cubes of six tetrahedra. The vertices are shaken, so that they use all their digits. */
export function blockOfTetrahedra(side: number): Tetrahedra {
  const random = seededRandom();
  const strides = [1, side + 1, (side + 1) ** 2];
  const positions = new Float64Array(3 * (side + 1) ** 3).map((_, at) => {
    const step = Math.floor(Math.floor(at / 3) / strides[at % 3]) % (side + 1);
    return (step + 0.2 * random()) / side;
  });
  const offsets = CUBE_CORNERS.map((corner) => {
    return strides.reduce((sum, stride, axis) => sum + stride * ((corner >> axis) & 1), 0);
  });
  const indices = new Int32Array(offsets.length * side ** 3).map((_, at) => {
    const cube = Math.floor(at / offsets.length);
    const [row, layer] = [Math.floor(cube / side) % side, Math.floor(cube / side ** 2)];
    return (cube % side) + row * strides[1] + layer * strides[2] + offsets[at % offsets.length];
  });
  return { positions, indices };
}

const int64s = (values: ArrayLike<number>) => BigInt64Array.from(values, BigInt);
const countFromOne = (length: number) => new Int32Array(length).map((_, index) => index + 1);

/** Appended and raw, with 64-bit indices as VTK writes them. */
export function writeVtu(path: string, { positions, indices }: Tetrahedra): void {
  const VTK_TETRAHEDRON = 10;
  const cellCount = indices.length / 4;
  const arrays: [string, NodeJS.ArrayBufferView][] = [
    ['type="Float64" NumberOfComponents="3"', positions],
    ['type="Int64" Name="connectivity"', int64s(indices)],
    ['type="Int64" Name="offsets"', int64s(countFromOne(cellCount).map((cell) => 4 * cell))],
    ['type="UInt8" Name="types"', new Uint8Array(cellCount).fill(VTK_TETRAHEDRON)],
  ];
  const [points, ...cells] = arrays.map(([attributes], index) => {
    const offset = arrays.slice(0, index).reduce((sum, [, data]) => sum + 8 + data.byteLength, 0);
    return `<DataArray ${attributes} format="appended" offset="${offset}"/>`;
  });
  writeParts(path, [
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n',
    `<UnstructuredGrid><Piece NumberOfPoints="${positions.length / 3}" NumberOfCells="${cellCount}">\n`,
    `<Points>${points}</Points>\n<Cells>${cells.join('')}</Cells>\n`,
    '</Piece></UnstructuredGrid>\n<AppendedData encoding="raw">_',
    ...arrays.flatMap(([, data]) => [int64s([data.byteLength]), data]),
    '\n</AppendedData></VTKFile>\n',
  ]);
}

/** Binary version 4.1, with all in one volume. */
export function writeMsh(path: string, { positions, indices }: Tetrahedra): void {
  const GMSH_TETRAHEDRON = 4;
  const [vertexCount, cellCount] = [positions.length / 3, indices.length / 4];
  const oneBlockOf = (count: number, kind: number): Part[] => [
    int64s([1, count, 1, count]),
    Int32Array.of(3, 1, kind),
    int64s([count]),
  ];
  const tagsAndCorners = new Int32Array(5 * cellCount).map((_, at) => {
    const cell = Math.floor(at / 5);
    return 1 + (at % 5 === 0 ? cell : indices[at - cell - 1]);
  });
  const section = (name: string, ...parts: Part[]) => [`$${name}\n`, ...parts, `\n$End${name}\n`];
  const box = Float64Array.of(0, 0, 0, 2, 2, 2);
  writeParts(path, [
    ...section('MeshFormat', '4.1 1 8\n', Int32Array.of(1)),
    ...section('Entities', int64s([0, 0, 0, 1]), Int32Array.of(1), box, int64s([0, 0])),
    ...section(
      'Nodes',
      ...oneBlockOf(vertexCount, 0),
      int64s(countFromOne(vertexCount)),
      positions,
    ),
    ...section('Elements', ...oneBlockOf(cellCount, GMSH_TETRAHEDRON), int64s(tagsAndCorners)),
  ]);
}

/** x and y of random points in the unit square. */
export function uniformPoints(count: number): Float64Array {
  return new Float64Array(2 * count).map(seededRandom());
}

/** Random points in a cube 100 wide, with six decimals. */
export function writeXyz(path: string, pointCount: number): void {
  const BATCH = 100_000;
  const random = seededRandom();
  const coordinate = () => (100 * random()).toFixed(6);
  const line = () => `${coordinate()} ${coordinate()} ${coordinate()}\n`;
  function* batches(): Generator<string> {
    for (let left = pointCount; left > 0; left -= BATCH) {
      yield Array.from({ length: Math.min(left, BATCH) }, line).join('');
    }
  }
  writeParts(path, batches());
}

/** The points of `uniformPoints`, with z = 0. */
export function uniformPositions(count: number): Float64Array {
  const random = seededRandom();
  return new Float64Array(3 * count).map((_, at) => (at % 3 === 2 ? 0 : random()));
}
