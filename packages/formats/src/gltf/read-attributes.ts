import type { Accessor, Primitive } from '@gltf-transform/core';
import {
  convertArray,
  createAttribute,
  gatherRows,
  isScalarType,
  scalarTypeOf,
  type Attribute,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import { TANGENT_SIGN, flipV, nameOfSemantic } from './semantics.js';

const FULL_RANGES: Partial<Record<ScalarType, number>> = {
  int8: 127,
  uint8: 255,
  int16: 32767,
  uint16: 65535,
};

/** @param rows The rows to take. Default: all. */
function storedValues(accessor: Accessor, rows?: Uint32Array): TypedArray {
  const values = accessor.getArray() as TypedArray;
  return rows ? gatherRows(values, accessor.getElementSize(), rows) : values;
}

function dequantize(values: TypedArray, full: number): Float32Array {
  const scaled = new Float32Array(values.length);
  for (let i = 0; i < scaled.length; i++) scaled[i] = Math.max(-1, values[i] / full);
  return scaled;
}

export function floatsOf(accessor: Accessor, rows?: Uint32Array): Float32Array {
  const values = storedValues(accessor, rows);
  const full = accessor.getNormalized() ? FULL_RANGES[scalarTypeOf(values)] : undefined;
  return full ? dequantize(values, full) : (convertArray(values, 'float32') as Float32Array);
}

/** In two parts, so that stages turn the direction as they turn a normal. */
function splitTangents(values: Float32Array): Attribute[] {
  const directions = values.filter((_, at) => at % 4 < 3);
  const signs = values.filter((_, at) => at % 4 === 3);
  return [
    createAttribute('tangent', 3, directions, 'normalize'),
    createAttribute(TANGENT_SIGN, 1, signs, 'normalize'),
  ];
}

function readAttribute(semantic: string, accessor: Accessor, rows?: Uint32Array): Attribute[] {
  const name = nameOfSemantic(semantic);
  const size = accessor.getElementSize();
  if (name === undefined) return [];
  if (semantic === 'TANGENT' && size === 4) return splitTangents(floatsOf(accessor, rows));
  if (semantic.startsWith('TEXCOORD_') && size === 2) {
    // In float64, 1 - v loses no bit that matters.
    return [createAttribute(name, 2, flipV(new Float64Array(floatsOf(accessor, rows))))];
  }
  if (semantic.startsWith('COLOR_')) {
    return [createAttribute(name, size, storedValues(accessor, rows), 'interpolate')];
  }
  if (accessor.getNormalized()) return [createAttribute(name, size, floatsOf(accessor, rows))];
  const { meshpipeType } = accessor.getExtras();
  const values = storedValues(accessor, rows);
  const type = isScalarType(meshpipeType) ? meshpipeType : scalarTypeOf(values);
  return [createAttribute(name, size, convertArray(values, type))];
}

export function readAttributes(primitive: Primitive, rows?: Uint32Array): Attribute[] {
  const accessors = primitive.listAttributes();
  return primitive.listSemantics().flatMap((name, i) => readAttribute(name, accessors[i], rows));
}
