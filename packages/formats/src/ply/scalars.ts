import type { ScalarType } from '@meshpipe/core';

export interface Scalar {
  /** Its place in the table, by which `readScalar` switches. */
  readonly code: number;
  /** The first is the one that every reader knows. */
  readonly names: readonly string[];
  readonly bytes: number;
  /** The array type that holds it. */
  readonly type: ScalarType;
}

const TABLE: readonly (readonly [names: string, bytes: number, type: ScalarType])[] = [
  ['char int8', 1, 'int8'],
  ['uchar uint8', 1, 'uint8'],
  ['short int16', 2, 'int16'],
  ['ushort uint16', 2, 'uint16'],
  ['int int32', 4, 'int32'],
  ['uint uint32', 4, 'uint32'],
  ['float float32', 4, 'float32'],
  ['double float64', 8, 'float64'],
  ['int64', 8, 'float64'],
  ['uint64', 8, 'float64'],
];

const SCALARS: readonly Scalar[] = TABLE.map(([names, bytes, type], code) => ({
  code,
  names: names.split(' '),
  bytes,
  type,
}));

export function scalarNamed(name: string): Scalar | undefined {
  return SCALARS.find(({ names }) => names.includes(name.toLowerCase()));
}

export function scalarOfType(type: ScalarType): Scalar {
  return SCALARS[SCALARS.findIndex((scalar) => scalar.type === type)];
}

export function readScalar(view: DataView, at: number, code: number, isLittle: boolean): number {
  switch (code) {
    case 0:
      return view.getInt8(at);
    case 1:
      return view.getUint8(at);
    case 2:
      return view.getInt16(at, isLittle);
    case 3:
      return view.getUint16(at, isLittle);
    case 4:
      return view.getInt32(at, isLittle);
    case 5:
      return view.getUint32(at, isLittle);
    case 6:
      return view.getFloat32(at, isLittle);
    case 7:
      return view.getFloat64(at, isLittle);
    default:
      return Number(code === 8 ? view.getBigInt64(at, isLittle) : view.getBigUint64(at, isLittle));
  }
}
