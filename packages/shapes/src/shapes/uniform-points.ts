// The cube is halved again and again, and its points with it. A tile is one of those boxes, and
// the points are drawn in the smallest ones, so that no tile size changes them.
import { randomAt, type Positions } from '@meshpipe/core/internal';
import { allocatePositions, cloudTile, type Blueprint, type Tile } from '../blueprint.js';

const SMALLEST_BOX_POINTS = 256;

/** The box that holds points `start` up to `end`. */
interface Box {
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly start: number;
  readonly end: number;
  readonly depth: number;
}

/** Both halves are equally dense. */
function halve(box: Box, dimensions: number): [Box, Box] {
  const { min, max, start, end } = box;
  const axis = box.depth % dimensions;
  const middle = Math.floor((start + end) / 2);
  const wall = min[axis] + ((max[axis] - min[axis]) * (middle - start)) / (end - start);
  const depth = box.depth + 1;
  return [
    { min, max: max.with(axis, wall), start, end: middle, depth },
    { min: min.with(axis, wall), max, start: middle, end, depth },
  ];
}

function depthFor(count: number, mostInBox: number): number {
  return count <= mostInBox ? 0 : 1 + depthFor(Math.ceil(count / 2), mostInBox);
}

/** Exactly `count` random points in the unit square or cube. */
export function uniformPoints(count: number, seed: number, dimensions: 2 | 3): Blueprint {
  const deepest = depthFor(count, SMALLEST_BOX_POINTS);

  function fill(box: Box, positions: Positions, first: number): void {
    if (box.depth < deepest)
      return halve(box, dimensions).forEach((half) => fill(half, positions, first));
    for (let axis = 0; axis < dimensions; axis++) {
      const least = box.min[axis];
      const extent = box.max[axis] - least;
      for (let point = box.start; point < box.end; point++) {
        positions[3 * (point - first) + axis] = least + extent * randomAt(seed, 3 * point + axis);
      }
    }
  }

  function tile(index: number, depth: number): Tile {
    let box: Box = { min: [0, 0, 0], max: [1, 1, 1], start: 0, end: count, depth: 0 };
    for (let bit = depth - 1; bit >= 0; bit--)
      box = halve(box, dimensions)[Math.floor(index / 2 ** bit) % 2];
    const positions = allocatePositions(count, box.end - box.start);
    fill(box, positions, box.start);
    return cloudTile(positions);
  }

  return {
    elements: count,
    cut(size) {
      const depth = depthFor(count, size);
      return { length: 2 ** depth, tile: (index) => tile(index, depth) };
    },
  };
}
