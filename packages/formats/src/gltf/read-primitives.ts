import type { Primitive } from '@gltf-transform/core';
import {
  convertArray,
  createBlock,
  range,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { indexOutOfRange, faultAt } from '../io/failures.js';
import { quote } from '../text/characters.js';
import { compact } from './groups.js';
import { damaged } from './library.js';
import { floatsOf, readAttributes } from './read-attributes.js';

const [POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP] = [0, 1, 2, 3, 4, 5];

function segmentsOf(path: Uint32Array, isClosed: boolean): Uint32Array {
  const count = path.length < 2 ? 0 : path.length - (isClosed ? 0 : 1);
  return new Uint32Array(2 * count).map((_, at) => path[((at + 1) >> 1) % path.length]);
}

function trianglesOf(run: Uint32Array, isStrip: boolean): Uint32Array {
  const triangles = new Uint32Array(3 * Math.max(0, run.length - 2));
  for (let i = 0; i < run.length - 2; i++) {
    const swap = isStrip ? i & 1 : 0;
    triangles[3 * i] = run[isStrip ? i : 0];
    triangles[3 * i + 1] = run[i + 1 + swap];
    triangles[3 * i + 2] = run[i + 2 - swap];
  }
  return triangles;
}

function blockOf(mode: number, indices: Uint32Array, place: string): CellBlock {
  if ((mode === LINES && indices.length % 2) || (mode === TRIANGLES && indices.length % 3)) {
    throw damaged(`${place}: ${indices.length} corners make no whole number of cells`);
  }
  if (mode === POINTS) return createBlock('vertex', indices);
  if (mode === LINES) return createBlock('line', indices);
  if (mode <= LINE_STRIP) return createBlock('line', segmentsOf(indices, mode === LINE_LOOP));
  if (mode === TRIANGLES) return createBlock('triangle', indices);
  return createBlock('triangle', trianglesOf(indices, mode === TRIANGLE_STRIP));
}

function firstNotBelow(indices: Uint32Array, count: number): number | undefined {
  for (let i = 0; i < indices.length; i++) if (indices[i] >= count) return indices[i];
  return undefined;
}

/** A primitive as a mesh of one block. Without positions it is nothing, as the standard says. */
export function readPrimitive(
  primitive: Primitive,
  meshName: string,
  keepsUnused: boolean,
): Mesh[] {
  const place = `the mesh ${quote(meshName)}`;
  const position = primitive.getAttribute('POSITION');
  if (!position) return [];
  const count = position.getCount();
  const listed = primitive.getIndices();
  if (position.getType() !== 'VEC3' || (listed && listed.getType() !== 'SCALAR')) {
    throw damaged(`${place}: its positions or indices have a wrong type`);
  }
  if (primitive.listAttributes().some((one) => !one.getArray() || one.getCount() !== count)) {
    throw damaged(`${place}: its attributes differ in their counts`);
  }
  const stored = listed?.getArray() as Uint32Array | null | undefined;
  const all = stored ? (convertArray(stored, 'uint32') as Uint32Array) : range(0, count);
  const stray = firstNotBelow(all, count);
  if (stray !== undefined) throw faultAt(place, indexOutOfRange(stray, count, 0));
  const { rows, indices } = keepsUnused ? { rows: undefined, indices: all } : compact(all, count);
  const cells = [blockOf(primitive.getMode(), indices, place)];
  const vertexAttributes = readAttributes(primitive, rows);
  return [{ positions: floatsOf(position, rows), vertexAttributes, cells }];
}
