// A codec for connectivity sees cells of one type and no coordinates. It may reorder the cells,
// turn each without turning it over, and renumber the vertices. Everything else about a mesh is
// coded after it, in the order that it chose.
import type { RangeDecoder } from '../entropy/range-decoder.js';
import type { RangeEncoder } from '../entropy/range-encoder.js';

/**
 * Takes any cells: non-manifold, repeated or collapsed. Some vertices may be in none.
 * @returns For each corner that the decoder will give, the corner of `indices` that it is.
 */
export type CellEncoder = (
  encoder: RangeEncoder,
  indices: Uint32Array,
  vertexCount: number,
) => Uint32Array;

/**
 * Its time and memory are bounded by the two counts, whatever it reads.
 * @returns The vertex at each corner, in any numbering below `vertexCount`.
 */
export type CellDecoder = (
  decoder: RangeDecoder,
  cellCount: number,
  vertexCount: number,
) => Uint32Array;
