import { faceCode, narrowType, type Attribute, type CellBatch } from '@meshpipe/core/internal';

/** Indices in the narrowest array that a listing takes. @param limit No index is above it. */
export function narrowIndices(indices: Float64Array, limit: number): Uint32Array | Float64Array {
  return limit < 2 ** 32 ? new Uint32Array(indices) : indices;
}

/** Cells whose types follow from their counts of corners: a point, a line, a triangle and so on. */
export function faceBatch(
  indices: Uint32Array | Float64Array,
  offsets: Uint32Array,
  cellAttributes: readonly Attribute[] = [],
  cornerAttributes: readonly Attribute[] = [],
): CellBatch {
  const typeCodes = new Uint8Array(offsets.length - 1);
  for (let cell = 0; cell < typeCodes.length; cell++) {
    typeCodes[cell] = faceCode(offsets[cell + 1] - offsets[cell]);
  }
  return narrowType({
    type: 'mixed',
    indices,
    offsets,
    typeCodes,
    cellAttributes,
    cornerAttributes,
  });
}

export function triangleBatch(
  indices: Uint32Array | Float64Array,
  cellAttributes: readonly Attribute[] = [],
): CellBatch {
  return { type: 'triangle', indices, cellAttributes, cornerAttributes: [] };
}

export function isIndexBelow(index: number, count: number): boolean {
  return index >= 0 && index < count && Math.floor(index) === index;
}

/** Indices that count from vertex `first` on, as indices over the whole file. It consumes them. */
export function shiftIndices(indices: Uint32Array, first: number): Uint32Array | Float64Array {
  const isWide = first + indices.length >= 2 ** 32;
  const shifted = isWide ? new Float64Array(indices.length) : indices;
  for (let i = 0; i < indices.length; i++) shifted[i] = first + indices[i];
  return shifted;
}
