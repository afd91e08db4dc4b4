import { MeshpipeError, type Bounds, type Point } from '@meshpipe/core';

/** Nodes in rows along the axes. All beyond them is outside, so every contour is closed. */
export interface Grid {
  /** How many nodes there are along x, y and z. */
  readonly size: Point;
  /** Where node (0, 0, 0) is. */
  readonly origin: Point;
  readonly spacing: Point;
}

/** The nodes that a cube of cells is contoured from. They are numbered with x fastest. */
export interface Block {
  /** Its least node: `FIRST_NODE` plus multiples of `BLOCK_CELLS`. */
  readonly first: Point;
  /**
   * The layers of cells around its own, which it sees and other blocks contour: 1 for extended
   * marching cubes and 0 for plain. It is the same for all blocks of a grid.
   */
  readonly halo: 0 | 1;
}

export const BLOCK_CELLS = 32;
/** Leaves room before the grid for the cells that close a contour, and for their halo. */
export const FIRST_NODE = -2;

/** Keys of vertices must stay exact, with eight for each node. */
const MOST_NODES = 2 ** 48;
const MOST_TRIANGLES = 1e9;
/** A surface that faces all ways crosses 1.5 edges for each square cell. */
const TRIANGLES_PER_SQUARE = 3;

export function mapAxes(valueOf: (axis: number) => number): Point {
  return [valueOf(0), valueOf(1), valueOf(2)];
}

export function countNodes({ size }: Pick<Grid, 'size'>): number {
  return size[0] * size[1] * size[2];
}

/** How many nodes a block has along each axis. */
export function sideOf({ halo }: Block): number {
  return BLOCK_CELLS + 1 + 2 * halo;
}

export function placeOf({ origin, spacing }: Grid, axis: number, node: number): number {
  return origin[axis] + node * spacing[axis];
}

/**
 * Refuses a cell that would make an absurd mesh.
 * @param area An estimate for the contour.
 */
export function checkCell(cell: number, area: number): void {
  const triangles = (TRIANGLES_PER_SQUARE * area) / cell ** 2;
  if (triangles <= MOST_TRIANGLES) return;
  const least = 1.05 * Math.sqrt((TRIANGLES_PER_SQUARE * area) / MOST_TRIANGLES);
  throw new MeshpipeError(
    'usage',
    `a cell of ${+cell.toPrecision(3)} would make about ${triangles.toPrecision(2)} triangles, ` +
      `and the limit is ${MOST_TRIANGLES.toPrecision(1)}; ` +
      `use --cell ${+least.toPrecision(2)} or more`,
  );
}

/** Cubic cells from the least corner of a box, up to its greatest or less than a cell beyond. */
export function gridOver({ min, max }: Bounds, cell: number): Grid {
  const size = mapAxes((axis) => Math.ceil((max[axis] - min[axis]) / cell - 1e-9) + 1);
  if (!(countNodes({ size: mapAxes((axis) => size[axis] + BLOCK_CELLS) }) <= MOST_NODES)) {
    const fault = `a cell of ${+cell.toPrecision(3)} makes a grid of ${size.join(' x ')} nodes`;
    throw new MeshpipeError('usage', `${fault}, and the limit is 2^48; use a larger --cell`);
  }
  return { size, origin: min, spacing: [cell, cell, cell] };
}

/** In cells. They are no round numbers, so that the faces of a box miss the nodes. */
const MARGINS: Point = [Math.SQRT2, Math.LOG2E, Math.PI / 2];

/** A grid that reaches past a box by `reach`, and by more than a cell beyond that. */
export function gridAround({ min, max }: Bounds, cell: number, reach = 0): Grid {
  const bounds = {
    min: mapAxes((axis) => min[axis] - reach - MARGINS[axis] * cell),
    max: mapAxes((axis) => max[axis] + reach + cell),
  };
  return gridOver(bounds, cell);
}
