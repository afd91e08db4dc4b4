// Each piece says where its vertices and cells are in the whole mesh, so that it can be joined again.
import { createAttribute, numberRange, type Attribute } from '@meshpipe/core/internal';

export const NUMBER_NAMES = { vertex: 'globalVertex', cell: 'globalCell' } as const;

export const numberType = (total: number): 'int32' | 'float64' =>
  total <= 2 ** 31 ? 'int32' : 'float64';

/** The numbers of rows `start` up to `end`, out of `total`. */
export function numberAttribute(
  name: string,
  start: number,
  end: number,
  total: number,
): Attribute {
  const numbers = numberRange(start, end);
  return createAttribute(
    name,
    1,
    numberType(total) === 'int32' ? new Int32Array(numbers) : numbers,
  );
}
