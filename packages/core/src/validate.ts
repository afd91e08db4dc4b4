import type { TypedArray } from './arrays.js';
import type { Attribute } from './attributes.js';
import { isCellType } from './cell-types.js';
import { MeshpipeError } from './errors.js';
import {
  blockLength,
  countVertices,
  fixedCorners,
  type CellBlock,
  type Mesh,
  type Positions,
} from './mesh.js';

const BLENDS: readonly unknown[] = ['interpolate', 'normalize', 'inherit'];

function need(holds: boolean, fault: string): asserts holds {
  if (!holds) throw new MeshpipeError('input', fault);
}

/** The first vertex with a coordinate that is NaN or infinite, or -1. */
export function findNonFinite(positions: Positions): number {
  for (let i = 0; i < positions.length; i++) {
    // Faster than Number.isFinite: only NaN and infinity survive being multiplied by 0.
    if (positions[i] * 0 !== 0) return Math.floor(i / 3);
  }
  return -1;
}

/** The largest word, or any negative number if one of them has its top bit set. */
function largestWord(words: Int32Array): number {
  let largest = 0;
  let all = 0;
  for (let i = 0; i + 3 < words.length; i += 4) {
    const a = words[i];
    const b = words[i + 1];
    const c = words[i + 2];
    const d = words[i + 3];
    all |= a | b | c | d;
    if (a > largest || b > largest || c > largest || d > largest) largest = Math.max(a, b, c, d);
  }
  return largest | (all & (1 << 31));
}

/** The largest index, or -1 when there is none. */
export function largestIndex(indices: Uint32Array | Float64Array): number {
  const { buffer, byteOffset, length } = indices;
  // Signed words compare much faster than unsigned ones, which V8 turns into doubles.
  const wordCount = indices instanceof Uint32Array ? length - (length % 4) : 0;
  let largest = wordCount > 0 ? largestWord(new Int32Array(buffer, byteOffset, wordCount)) : -1;
  for (let i = largest < 0 ? 0 : wordCount; i < length; i++) {
    if (indices[i] > largest) largest = indices[i];
  }
  return length > 0 ? Math.max(0, largest) : -1;
}

function checkColumn(column: TypedArray | undefined, length: number, name: string): void {
  if (column === undefined) return;
  need(
    ArrayBuffer.isView(column) && column.length === length,
    `${name} must be a typed array of ${length} values`,
  );
}

function checkAttributes(attributes: readonly Attribute[], rows: number, domain: string): void {
  need(Array.isArray(attributes), `the list of ${domain} attributes is missing`);
  const names = new Set<string>();
  for (const { name, size, blend, values } of attributes as readonly Attribute[]) {
    const title = `${domain} attribute ${JSON.stringify(name)}`;
    need(typeof name === 'string' && !names.has(name), `${title} needs a name of its own`);
    names.add(name);
    need(Number.isInteger(size) && size > 0, `${title} has the size ${size}`);
    need(BLENDS.includes(blend), `${title} has an unknown blend`);
    need(values !== undefined, `${title} has no values`);
    checkColumn(values, rows * size, title);
  }
}

function checkOffsets({ type, offsets, indices }: CellBlock): void {
  need(offsets instanceof Uint32Array, `${type} cells need offsets in a Uint32Array`);
  need(
    offsets[0] === 0 && offsets.at(-1) === indices.length,
    `${type} offsets must run from 0 to the number of corners`,
  );
  for (let cell = 1; cell < offsets.length; cell++) {
    if (offsets[cell] <= offsets[cell - 1]) need(false, `${type} ${cell - 1} has no corners`);
  }
}

function checkBlock(block: CellBlock, vertexCount: number): void {
  const { type, indices } = block;
  need(isCellType(type), `${JSON.stringify(type)} is not a known cell type`);
  need(indices instanceof Uint32Array, `${type} indices must be a Uint32Array`);
  const corners = fixedCorners(block);
  if (corners === 0) checkOffsets(block);
  else need(!block.offsets && indices.length % corners === 0, `a ${type} has ${corners} corners`);
  const largest = largestIndex(indices);
  need(largest < vertexCount, `a ${type} uses vertex ${largest}, and there are ${vertexCount}`);
  need(block.typeCodes === undefined, `a block of a mesh has one type`);
  checkColumn(block.loopStarts, indices.length, 'loopStarts');
  checkColumn(block.cellNumbers, blockLength(block), 'cellNumbers');
  checkAttributes(block.cellAttributes, blockLength(block), 'cell');
  checkAttributes(block.cornerAttributes, indices.length, 'corner');
}

/**
 * Checks that the arrays of a mesh agree with each other and that its positions are finite.
 * Degenerate and non-manifold cells are valid.
 * @throws MeshpipeError naming the first fault.
 */
export function validateMesh(mesh: Mesh): void {
  const { positions, cells } = mesh;
  need(
    (positions instanceof Float32Array || positions instanceof Float64Array) &&
      positions.length % 3 === 0,
    'positions must be a Float32Array or Float64Array of x, y, z triples',
  );
  const nonFinite = findNonFinite(positions);
  need(nonFinite < 0, `vertex ${nonFinite} has a coordinate that is not a finite number`);
  checkColumn(mesh.vertexNumbers, countVertices(mesh), 'vertexNumbers');
  checkAttributes(mesh.vertexAttributes, countVertices(mesh), 'vertex');
  need(Array.isArray(cells), 'the list of cell blocks is missing');
  for (const block of mesh.cells) checkBlock(block, countVertices(mesh));
  const types = new Set(mesh.cells.map((block) => block.type));
  need(types.size === cells.length, 'two blocks have the same cell type');
}
