// The hits of a square of parallel rays, and how a cube of nodes reads them.
import type { Point } from '@meshpipe/core';
import type { Cube, Direction } from './rays.js';

export const TILE_SIDE = 32;
export const TILE_RAYS = TILE_SIDE ** 2;
/** In cells. Hits closer than this are on copies of one face. */
const SAME_DEPTH = 1e-6;

export interface RayTile {
  /** Its least ray. The others follow with u fastest. */
  readonly u: number;
  readonly v: number;
  /** Where each ray's depths start, and where the last one's end. */
  readonly starts: Uint32Array;
  /** Ascending along each ray. */
  readonly depths: Float64Array;
}

/** Moves the first of each run of equal depths in [start, end) down to `kept`, and gives the end. */
function dropCopies(depths: Float64Array, start: number, end: number, kept: number, gap: number) {
  let last = -Infinity;
  for (let at = start; at < end; at++) {
    if (depths[at] - last >= gap) last = depths[kept++] = depths[at];
  }
  return kept;
}

/** @param lists Pairs of a ray and a depth, in any order. */
export function sortHits(
  lists: readonly Float64Array[],
  mergesCopies: boolean,
): Pick<RayTile, 'starts' | 'depths'> {
  const ends = new Uint32Array(TILE_RAYS + 1);
  for (const hits of lists) for (let at = 0; at < hits.length; at += 2) ends[hits[at] + 1]++;
  for (let ray = 0; ray < TILE_RAYS; ray++) ends[ray + 1] += ends[ray];
  const depths = new Float64Array(ends[TILE_RAYS]);
  for (const hits of lists) {
    for (let at = 0; at < hits.length; at += 2) depths[ends[hits[at]]++] = hits[at + 1];
  }
  const starts = new Uint32Array(TILE_RAYS + 1);
  const gap = mergesCopies ? SAME_DEPTH : 0;
  for (let ray = 0, start = 0; ray < TILE_RAYS; start = ends[ray++]) {
    if (ends[ray] - start > 1) depths.subarray(start, ends[ray]).sort();
    starts[ray + 1] = dropCopies(depths, start, ends[ray], starts[ray], gap);
  }
  return { starts, depths: depths.subarray(0, starts[TILE_RAYS]) };
}

/** The part of a ray that lies in a cube. One object is used again for each ray. */
export class RayInCube {
  depths: Float64Array = new Float64Array(0);
  /** The range of all its hits in `depths`. */
  start = 0;
  end = 0;
  firstDepth = 0;
  lastDepth = 0;
  /** Its node at a depth is `origin + step * depth`. */
  origin = 0;
  step = 0;
}

/** Of the depths at which `place + slope * depth` is from 0 to `last`, the least. */
function entryOf(place: number, slope: number, last: number): number {
  if (slope === 0) return place >= 0 && place <= last ? -Infinity : Infinity;
  return slope > 0 ? -place : place - last;
}

/** Visits the rays that go through a cube and have hits, there or elsewhere. */
export function forEachRay(
  { first, side }: Cube,
  { axis, uSlope, vSlope }: Direction,
  tiles: readonly RayTile[],
  visit: (ray: RayInCube) => void,
): void {
  const [uAxis, vAxis, last] = [(axis + 1) % 3, (axis + 2) % 3, side - 1];
  const [stride, uStride, vStride] = [side ** axis, side ** uAxis, side ** vAxis];
  const ray = new RayInCube();
  ray.step = stride + uSlope * uStride + vSlope * vStride;
  for (const { starts, depths, ...least } of tiles) {
    ray.depths = depths;
    for (let index = 0; index < TILE_RAYS; index++) {
      ray.start = starts[index];
      ray.end = starts[index + 1];
      if (ray.start === ray.end) continue;
      const u = least.u + (index % TILE_SIDE) - first[uAxis];
      const v = least.v + Math.floor(index / TILE_SIDE) - first[vAxis];
      const entry = Math.max(first[axis], entryOf(u, uSlope, last), entryOf(v, vSlope, last));
      const exit = -Math.max(entryOf(u, -uSlope, last), entryOf(v, -vSlope, last));
      if (entry > Math.min(first[axis] + last, exit)) continue;
      ray.firstDepth = entry;
      ray.lastDepth = Math.min(first[axis] + last, exit);
      ray.origin = u * uStride + v * vStride - first[axis] * stride;
      visit(ray);
    }
  }
}

/** The share of the way to the first or the last hit on the edge after a node, or NaN. */
export function hitOnEdge(
  tiles: readonly RayTile[],
  node: Point,
  axis: number,
  takesLast: boolean,
): number {
  const depth = node[axis];
  const u = node[(axis + 1) % 3];
  const v = node[(axis + 2) % 3];
  let found = NaN;
  for (const tile of tiles) {
    if (u < tile.u || u >= tile.u + TILE_SIDE || v < tile.v || v >= tile.v + TILE_SIDE) continue;
    const ray = u - tile.u + TILE_SIDE * (v - tile.v);
    for (let at = tile.starts[ray]; at < tile.starts[ray + 1]; at++) {
      if (Math.floor(tile.depths[at]) !== depth) continue;
      found = tile.depths[at];
      if (!takesLast) break;
    }
  }
  return found - depth;
}
