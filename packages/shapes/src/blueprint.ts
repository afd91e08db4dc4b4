import { createMesh, type Mesh, type Positions } from '@meshpipe/core';

/** A compact part of a shape. */
export interface Tile {
  readonly mesh: Mesh;
  /** The vertices that other tiles hold too, ascending. */
  readonly shared: Uint32Array;
  /** For each of `shared`, a number that every tile gives it. */
  readonly names: Float64Array;
  /** For each of `shared`, 1 if no later tile holds it. */
  readonly isLast: Uint8Array;
}

/** Tiles in a space-filling order. Each is made alone, so any thread can make any of them. */
export interface Tiling {
  readonly length: number;
  tile(index: number): Tile;
}

/** A shape of a certain size, before any of it is made. */
export interface Blueprint {
  /** The cells, or the points of a cloud. */
  readonly elements: number;
  /** Every size gives the same shape. `size` is the most elements in a tile, from 256. */
  cut(size: number): Tiling;
}

/** Only clouds look at `dimensions`. */
export type Shape = (cells: number, seed: number, dimensions: 2 | 3) => Blueprint;

export function cloudTile(positions: Positions): Tile {
  return {
    mesh: createMesh(positions),
    shared: new Uint32Array(0),
    names: new Float64Array(0),
    isLast: new Uint8Array(0),
  };
}

/** Up to here, Float32 resolves the edges of a shape of unit size into hundreds of steps. */
const MOST_FLOAT32_ELEMENTS = 2 ** 32;

/** Room for `count` vertices of a shape with `elements` elements. */
export function allocatePositions(elements: number, count: number): Positions {
  return new (elements > MOST_FLOAT32_ELEMENTS ? Float64Array : Float32Array)(3 * count);
}
