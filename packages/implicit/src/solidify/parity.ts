// Parity on the dual grid (Ju: Robust repair of polygonal models). Each edge of the grid that the
// soup crosses an odd number of times stands for a face of the dual grid. The rims of those faces
// are closed loops through the centres of cells. With a lid on each, every closed path on the grid
// is crossed an even number of times, so counting along x alone tells inside from outside.
import type { Point } from '@meshpipe/core';
import { Growable } from '@meshpipe/core/internal';
import { forEachRay, type RayInCube, type RayTile } from './ray-tile.js';
import { DIRECTIONS, type Cube } from './rays.js';

/** Halves a loop along its shortest diameter, again and again, which keeps the lid small. */
function spanLoop(loop: readonly Point[], corners: Growable<Float64Array>): void {
  if (loop.length === 3) return corners.append(Float64Array.from(loop.flat()));
  const half = loop.length >> 1;
  let [best, shortest] = [0, Infinity];
  for (let from = 0; from + half < loop.length; from++) {
    const a = loop[from];
    const b = loop[from + half];
    const square = (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;
    if (square >= shortest) continue;
    best = from;
    shortest = square;
  }
  spanLoop(loop.slice(best, best + half + 1), corners);
  spanLoop([...loop.slice(best + half), ...loop.slice(0, best + 1)], corners);
}

/** Triangles whose border, modulo 2, is the loops: nine coordinates each. */
export function lidsOf(loops: readonly Point[][]): Float64Array {
  const corners = new Growable(new Float64Array(64));
  for (const loop of loops) spanLoop(loop, corners);
  return corners.view();
}

/** @param tiles Of rays along x, at the soup and at the lids. */
export function insideByParity(cube: Cube, tiles: readonly RayTile[]): Uint8Array {
  const inside = new Uint8Array(cube.side ** 3);
  forEachRay(cube, DIRECTIONS[0], tiles, (ray: RayInCube) => {
    for (let depth = ray.firstDepth, next = ray.start; depth <= ray.lastDepth; depth++) {
      while (next < ray.end && ray.depths[next] < depth) next++;
      inside[ray.origin + depth] ^= (next - ray.start) & 1;
    }
  });
  return inside;
}
