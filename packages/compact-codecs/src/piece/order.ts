// The orders that an encoder and a decoder agree on without a word.
import { NONE, dimensionOf, type CellBlock } from '@meshpipe/core/internal';

/** Blocks are coded from the highest dimension down, and the larger first. The first one leads. */
export function inCodingOrder(blocks: readonly CellBlock[]): CellBlock[] {
  return [...blocks].sort(
    (a, b) => dimensionOf(b.type) - dimensionOf(a.type) || b.indices.length - a.indices.length,
  );
}

/** Returns how many vertices then have numbers. */
function renameAll(
  indices: Uint32Array,
  renamed: Uint32Array,
  numbers: Int32Array,
  sources: Uint32Array,
  known: number,
): number {
  let count = known;
  for (let corner = 0; corner < indices.length; corner++) {
    const vertex = indices[corner];
    if (numbers[vertex] === NONE) sources[(numbers[vertex] = count++)] = vertex;
    renamed[corner] = numbers[vertex];
  }
  return count;
}

/** Numbers vertices as cells first use them. */
export class FirstUse {
  /** The vertex that has each new number, up to `count`. */
  readonly sources: Uint32Array;
  count = 0;
  private readonly numbers: Int32Array;

  constructor(vertexCount: number) {
    this.sources = new Uint32Array(vertexCount);
    this.numbers = new Int32Array(vertexCount).fill(NONE);
  }

  /** Writes the new number of each of `indices` to `renamed`. */
  rename(
    indices: Uint32Array,
    renamed: Uint32Array = new Uint32Array(indices.length),
  ): Uint32Array {
    this.count = renameAll(indices, renamed, this.numbers, this.sources, this.count);
    return renamed;
  }
}
