// The rims of a soup's holes, as a grid sees them: loops through the squares whose four edges the
// soup crosses an odd number of times. They need no connectivity, and most cracks have none.
import type { Point } from '@meshpipe/core';
import { Growable, KeyIndex, NONE } from '@meshpipe/core/internal';
import type { Grid } from '../contour/grid.js';
import { blocksOf, cubeAround } from './plan.js';
import type { RaySheaf } from './ray-sheaf.js';
import { forEachRay, type RayTile } from './ray-tile.js';
import { DIRECTIONS, type Cube } from './rays.js';
import type { Steps, Storage } from './storage.js';

/** The edge and its cell, then its part of a loop and of a lid. */
const BYTES_PER_EDGE = 400;

/** For each node, a bit for each axis: whether the edge to the next node is crossed. */
function crossedEdges(cube: Cube, tiles: readonly (readonly RayTile[])[]): Uint8Array {
  const crossed = new Uint8Array(cube.side ** 3);
  for (let axis = 0; axis < 3; axis++) {
    forEachRay(cube, DIRECTIONS[axis], tiles[axis], (ray) => {
      for (let at = ray.start; at < ray.end; at++) {
        const depth = Math.floor(ray.depths[at]);
        if (depth < ray.firstDepth || depth > ray.lastDepth) continue;
        crossed[ray.origin + ray.step * depth] ^= 1 << axis;
      }
    });
  }
  return crossed;
}

/** Edges between neighbouring cells. An even number meet at each cell. */
class Rims {
  private readonly cells = new KeyIndex();
  /** The two ends of each edge. */
  private readonly ends = new Growable(new Uint32Array(64));
  /** Cells are named after their least nodes, from -1. */
  private readonly strides: Point;

  constructor([width, height]: Point) {
    this.strides = [1, width + 1, (width + 1) * (height + 1)];
  }

  get edgeCount(): number {
    return this.ends.length / 2;
  }

  /** Adds the edges through the squares that start at a cube's nodes, but for its last layers. */
  addCube(cube: Cube, tiles: readonly (readonly RayTile[])[]): void {
    const { first, side } = cube;
    const crossed = crossedEdges(cube, tiles);
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      const [uStep, vStep] = [side ** u, side ** v];
      for (let node = 0; node + uStep + vStep < crossed.length; node++) {
        const alongU = (crossed[node] ^ crossed[node + vStep]) >> u;
        const alongV = (crossed[node] ^ crossed[node + uStep]) >> v;
        if (((alongU ^ alongV) & 1) === 0) continue;
        const place = [node % side, Math.floor(node / side) % side, Math.floor(node / side ** 2)];
        if (place.includes(side - 1)) continue;
        const cell = place.reduce((sum, at, k) => sum + (first[k] + at + 1) * this.strides[k], 0);
        this.ends.push(this.cells.add(cell));
        this.ends.push(this.cells.add(cell - this.strides[axis]));
      }
    }
  }

  /** The edges as loops of the centres of cells. */
  loops(): Point[][] {
    const keys = this.cells.keys();
    const [, row, layer] = this.strides;
    const centreOf = (cell: number): Point => [
      (keys[cell] % row) - 0.5,
      Math.floor((keys[cell] % layer) / row) - 0.5,
      Math.floor(keys[cell] / layer) - 0.5,
    ];
    return Array.from(loopsOf(this.ends.view(), this.cells.size), (loop) => loop.map(centreOf));
  }
}

/** Splits edges into loops that pass no vertex twice. Each vertex must have an even number. */
function* loopsOf(ends: Uint32Array, vertexCount: number): Generator<number[]> {
  const firstEnd = new Int32Array(vertexCount).fill(NONE);
  const nextEnd = new Int32Array(ends.length);
  ends.forEach((vertex, end) => {
    nextEnd[end] = firstEnd[vertex];
    firstEnd[vertex] = end;
  });
  const isWalked = new Uint8Array(ends.length / 2);
  const placeInPath = new Int32Array(vertexCount).fill(NONE);
  for (let start = 0; start < vertexCount; start++) {
    const path = [start];
    placeInPath[start] = 0;
    for (let vertex = start, end = firstEnd[start]; end !== NONE; end = firstEnd[vertex]) {
      firstEnd[vertex] = nextEnd[end];
      if (isWalked[end >> 1]) continue;
      isWalked[end >> 1] = 1;
      vertex = ends[end ^ 1];
      if (placeInPath[vertex] === NONE) {
        placeInPath[vertex] = path.push(vertex) - 1;
        continue;
      }
      const rest = path.splice(placeInPath[vertex] + 1);
      for (const passed of rest) placeInPath[passed] = NONE;
      yield [vertex, ...rest];
    }
    placeInPath[start] = NONE;
  }
}

/** @param sheaves Along the three axes. */
export function* traceRims(
  grid: Grid,
  sheaves: readonly RaySheaf[],
  storage: Storage,
): Steps<Point[][]> {
  const rims = new Rims(grid.size);
  for (const first of blocksOf(grid)) {
    yield;
    const cube = cubeAround(first, 0);
    if (sheaves.every((sheaf) => sheaf.outlookOn(cube).isClear)) continue;
    const known = rims.edgeCount;
    const tiles = sheaves.map((sheaf) => sheaf.tilesOf(cube));
    rims.addCube(cube, tiles);
    storage.reserve(BYTES_PER_EDGE * (rims.edgeCount - known), 'tracing the holes');
  }
  return rims.loops();
}
