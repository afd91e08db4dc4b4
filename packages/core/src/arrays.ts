const CONSTRUCTORS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type ScalarType = keyof typeof CONSTRUCTORS;

export type TypedArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** The absent handle or index. */
export const NONE = -1;

const SCALAR_TYPES = Object.keys(CONSTRUCTORS) as ScalarType[];

export function isScalarType(name: unknown): name is ScalarType {
  return SCALAR_TYPES.includes(name as ScalarType);
}

export function scalarTypeOf(array: TypedArray): ScalarType {
  for (const type of SCALAR_TYPES) if (array instanceof CONSTRUCTORS[type]) return type;
  throw new TypeError(`${array.constructor.name} is not a supported array type`);
}

export function scalarBytes(type: ScalarType): number {
  return CONSTRUCTORS[type].BYTES_PER_ELEMENT;
}

export function allocate(type: ScalarType, length: number): TypedArray {
  return new CONSTRUCTORS[type](length);
}

export function allocateLike<T extends TypedArray>(model: T, length: number): T {
  return allocate(scalarTypeOf(model), length) as T;
}

export function viewAs(
  type: ScalarType,
  buffer: ArrayBufferLike,
  byteOffset: number,
  length: number,
): TypedArray {
  return new CONSTRUCTORS[type](buffer as ArrayBuffer, byteOffset, length);
}

export function bytesOf(array: TypedArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** A type that holds every value of both. */
export function commonType(a: ScalarType, b: ScalarType): ScalarType {
  return a === b ? a : 'float64';
}

/** The same values in another type; `array` itself when it has that type. */
export function convertArray(array: TypedArray, type: ScalarType): TypedArray {
  if (scalarTypeOf(array) === type) return array;
  const converted = allocate(type, array.length);
  converted.set(array);
  return converted;
}

/** Joins at least one array end to end, widening the type when they differ. */
export function concatArrays<T extends TypedArray>(arrays: readonly T[]): T {
  if (arrays.length === 1) return arrays[0];
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const joined = allocate(arrays.map(scalarTypeOf).reduce(commonType), length);
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined as T;
}

/** `start`, `start + 1`, … up to but not including `end`. */
export function range(start: number, end: number): Uint32Array {
  const values = new Uint32Array(end - start);
  for (let i = 0; i < values.length; i++) values[i] = start + i;
  return values;
}

/** Like `range`, for stream-wide numbers, which pass 2^32. */
export function numberRange(start: number, end: number): Float64Array {
  const values = new Float64Array(end - start);
  for (let i = 0; i < values.length; i++) values[i] = start + i;
  return values;
}

export function countWhere(flags: Uint8Array, value = 1): number {
  let count = 0;
  for (let i = 0; i < flags.length; i++) count += +(flags[i] === value);
  return count;
}

/** The indices at which `flags` equals `value`, ascending. */
export function indicesWhere(flags: Uint8Array, value = 1): Uint32Array {
  const count = countWhere(flags, value);
  const indices = new Uint32Array(count);
  // A wrong index is overwritten, which is quicker than a branch that cannot be predicted.
  for (let i = 0, at = 0; at < count; i++) {
    indices[at] = i;
    at += +(flags[i] === value);
  }
  return indices;
}

/** Sets the flag of each index to 1, four at a time for the reason given in rows.ts. */
export function setFlags(flags: Uint8Array, indices: Uint32Array): Uint8Array {
  const rest = indices.length % 4;
  for (let i = 0; i < rest; i++) flags[indices[i]] = 1;
  for (let i = rest; i < indices.length; i += 4) {
    const a = indices[i];
    const b = indices[i + 1];
    const c = indices[i + 2];
    const d = indices[i + 3];
    flags[a] = flags[b] = flags[c] = flags[d] = 1;
  }
  return flags;
}

/** The inverse of `indicesWhere`. */
export function flagsAt(indices: Uint32Array, length: number): Uint8Array {
  return setFlags(new Uint8Array(length), indices);
}

/** Each index plus `shift`; `indices` itself for a shift of 0. */
export function shiftIndices(indices: Uint32Array, shift: number): Uint32Array {
  if (shift === 0) return indices;
  const shifted = new Uint32Array(indices.length);
  for (let i = 0; i < indices.length; i++) shifted[i] = indices[i] + shift;
  return shifted;
}

/** How many of the ascending `values` are below `limit`. */
export function countBelow(values: Uint32Array | Float64Array, limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
