import type { ScalarType } from '@meshpipe/core';

export interface Scalar {
  /** As VTU names it. */
  readonly name: string;
  /** As legacy files name it. The first is the one that every reader knows. */
  readonly legacyNames: readonly string[];
  readonly bits: number;
  /** The array type that holds it. */
  readonly type: ScalarType;
  /** The least and the greatest value of an integer type. */
  readonly range?: Range;
}

export type Range = readonly [least: number, greatest: number];

function integer(name: string, bits: number, type: ScalarType, legacyNames = ''): Scalar {
  const range: Range = name.startsWith('Int')
    ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1]
    : [0, 2 ** bits - 1];
  const names = [...legacyNames.split(' '), `vtktype${name.toLowerCase()}`];
  return { name, legacyNames: names, bits, type, range };
}

function float(name: string, bits: number, type: ScalarType, legacyName: string): Scalar {
  return { name, legacyNames: [legacyName, `vtktype${type}`], bits, type };
}

export const INT64 = integer('Int64', 64, 'float64', 'long');

const SCALARS: readonly Scalar[] = [
  integer('Int8', 8, 'int8', 'char signed_char'),
  integer('UInt8', 8, 'uint8', 'unsigned_char'),
  integer('Int16', 16, 'int16', 'short'),
  integer('UInt16', 16, 'uint16', 'unsigned_short'),
  // A legacy file stores ids in 32 bits, however wide they were in memory.
  integer('Int32', 32, 'int32', 'int vtkidtype'),
  integer('UInt32', 32, 'uint32', 'unsigned_int'),
  float('Float32', 32, 'float32', 'float'),
  float('Float64', 64, 'float64', 'double'),
  INT64,
  integer('UInt64', 64, 'float64', 'unsigned_long'),
  integer('Bit', 1, 'uint8', 'bit'),
];

export function scalarNamed(name: string): Scalar | undefined {
  const lower = name.toLowerCase();
  return SCALARS.find(
    (scalar) => scalar.name.toLowerCase() === lower || scalar.legacyNames.includes(lower),
  );
}

export function scalarOfType(type: ScalarType): Scalar {
  return SCALARS[SCALARS.findIndex((scalar) => scalar.type === type)];
}

export function isWideInteger({ bits, range }: Scalar): boolean {
  return bits === 64 && range !== undefined;
}

/** The first value that is no whole number within `range`, or -1. */
export function findMisfit(values: Float64Array, [least, greatest]: Range): number {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value >= least && value <= greatest) || Math.floor(value) !== value) return i;
  }
  return -1;
}
