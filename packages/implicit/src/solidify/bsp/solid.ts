// The solid cells of a partition, sampled on the grid. Their own faces would meet in T-junctions
// and along non-manifold edges, and would close only if every cut were exact.
import type { Point } from '@meshpipe/core';
import type { Grid } from '../../contour/grid.js';
import type { Cube } from '../rays.js';
import type { Solid } from '../solid.js';
import type { Steps, Storage } from '../storage.js';
import { centreOf, heightOver, planeOf, sheetOf, type Polygon } from './polygons.js';
import { solveSolidity } from './solidity.js';
import { partition, type Fork, type Fragment } from './tree.js';

// Children that end the tree, once its cells are decided.
const EMPTY = -1;
const SOLID = -2;
/** Finds a crossing to a millionth of a cell. */
const BISECTIONS = 20;
/** A loop of fewer cells is a crack or a pinhole, which the solve outweighs. */
const LEAST_RIM = 16;

/** The faces in an order of their own, so that the tree does not depend on the soup's. */
function facesOf(batches: readonly Float64Array[]): Fragment[] {
  const polygons: Polygon[] = batches.flatMap((corners) =>
    Array.from({ length: corners.length / 9 }, (_, i) => [...corners.subarray(9 * i, 9 * i + 9)]),
  );
  polygons.sort((a, b) => a.reduce((order, value, at) => order || value - b[at], 0));
  return polygons.flatMap((polygon) => {
    const plane = planeOf(polygon);
    return plane ? { polygon, plane, isOpaque: true } : [];
  });
}

/** Without one, a box that lacks a whole side would be open to infinity, and so empty. */
function sheetAcrossRim(rim: readonly Point[]): Fragment[] {
  const loop = rim.flat();
  const plane = rim.length < LEAST_RIM ? undefined : planeOf(loop);
  if (!plane) return [];
  const centre = centreOf(loop);
  const radius = loop.reduce((most, x, at) => Math.max(most, Math.abs(x - centre[at % 3])), 0);
  return [{ polygon: sheetOf(plane, centre, radius + 1), plane, isOpaque: false }];
}

class SolidCells implements Solid {
  private readonly forks: readonly Fork[];
  private readonly root: number;

  /** Ends the tree wherever all the cells below agree. */
  constructor(forks: readonly Fork[], solidity: Float64Array) {
    this.forks = forks;
    const simplest = (fork: number): number => {
      const [front, back] = forks[fork].children;
      return front === back ? front : fork;
    };
    for (let fork = forks.length - 1; fork >= 0; fork--) {
      const { children } = forks[fork];
      children.forEach((child, side) => {
        if (child >= 0) children[side] = simplest(child);
        else children[side] = solidity[~child] > 0 ? SOLID : EMPTY;
      });
    }
    this.root = simplest(0);
  }

  insideOf({ first, side }: Cube): Uint8Array | undefined {
    const [x, y, z] = first;
    const top = this.descend(this.root, x, y, z, side - 1);
    if (top < 0) return undefined;
    const inside = new Uint8Array(side ** 3);
    const fill = (from: number, i: number, j: number, k: number, size: number): void => {
      if (i >= side || j >= side || k >= side) return;
      const child = this.descend(from, x + i, y + j, z + k, size - 1);
      if (child === EMPTY) return;
      if (size === 1) return void (inside[i + side * (j + side * k)] = 1);
      const half = size >> 1;
      for (let n = 0; n < 8; n++) {
        fill(child, i + half * (n & 1), j + half * ((n >> 1) & 1), k + half * (n >> 2), half);
      }
    };
    fill(top, 0, 0, 0, 2 ** Math.ceil(Math.log2(side)));
    return inside;
  }

  crossing(node: Point, axis: number, leaves: boolean, normal: Float64Array): number {
    const top = this.descend(this.root, ...node, 1);
    const point: [number, number, number] = [...node];
    const moveTo = (share: number): Point => ((point[axis] = node[axis] + share), point);
    const isLikeNode = (share: number): boolean =>
      (this.descend(top, ...moveTo(share), 0) === SOLID) === leaves;
    if (!isLikeNode(0) || isLikeNode(1)) return NaN;
    let [low, high] = [0, 1];
    for (let step = 0; step < BISECTIONS; step++) {
      if (isLikeNode((low + high) / 2)) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    for (let child = top; ;) {
      const { plane, children } = this.forks[child];
      const isInFront = heightOver(plane, ...moveTo(low)) > 0;
      if (isInFront !== heightOver(plane, ...moveTo(high)) > 0) {
        normal.set(plane.slice(0, 3));
        return (low + high) / 2;
      }
      child = children[isInFront ? 0 : 1];
    }
  }

  /** The lowest child that holds all of a cube, given by its least corner and its width. */
  private descend(from: number, x: number, y: number, z: number, width: number): number {
    const half = width / 2;
    let child = from;
    while (child >= 0) {
      const { plane, children } = this.forks[child];
      const height = heightOver(plane, x + half, y + half, z + half);
      // No corner is further than √3 halves from the centre, which leaves room for rounding.
      if (Math.abs(height) < width) break;
      child = children[height > 0 ? 0 : 1];
    }
    return child;
  }
}

export function* solidByBsp(
  { size }: Grid,
  batches: readonly Float64Array[],
  rims: readonly Point[][],
  storage: Storage,
): Steps<Solid> {
  const fragments = [...facesOf(batches), ...rims.flatMap(sheetAcrossRim)];
  if (fragments.length === 0) return { insideOf: () => undefined, crossing: () => NaN };
  const tree = yield* partition(fragments, storage);
  const solidity = yield* solveSolidity(tree, [size[0] - 1, size[1] - 1, size[2] - 1]);
  return new SolidCells(tree.forks, solidity);
}
