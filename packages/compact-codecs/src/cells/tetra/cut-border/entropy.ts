import { entropyOf } from '../../../entropy/measures.js';
import { RangeEncoder } from '../../../entropy/range-encoder.js';
import { encodeTetraCutBorder } from './encode.js';

/** The thesis's measure, in bits for all the cells: each operation by its frequency alone. */
export function entropyOfOperations(indices: Uint32Array, vertexCount: number): number {
  const counts = new Map<number, number>();
  encodeTetraCutBorder(new RangeEncoder(), indices, vertexCount, (operation) => {
    counts.set(operation, (counts.get(operation) ?? 0) + 1);
  });
  return entropyOf(counts.values());
}
