import type { Point } from '@meshpipe/core';

/** A box of the cells of a lattice. */
export interface Block {
  readonly start: Point;
  readonly size: Point;
}

const pointOf = (value: (axis: number) => number): Point => [value(0), value(1), value(2)];

/**
 * Cuts a lattice into tiles, numbered along a Z curve that halves the longest side each time.
 * A flat lattice is one cell high.
 */
export class TileGrid {
  readonly length: number;
  private readonly cells: Point;
  private readonly tileSize: Point;
  private readonly tiles: Point;
  /** The tiles that a search has narrowed down to: the first on each axis, and how many. */
  private readonly first = [0, 0, 0];
  private readonly span = [0, 0, 0];

  /**
   * @param side The most cells along a side of a tile.
   * @param least The fewest tiles along a side of the lattice.
   */
  constructor(cells: Point, side: number, least = 1) {
    const evenly = (count: number): number =>
      Math.ceil(count / Math.max(least, Math.ceil(count / side)));
    this.cells = cells;
    this.tileSize = pointOf((axis) => evenly(cells[axis]));
    this.tiles = pointOf((axis) => Math.ceil(cells[axis] / this.tileSize[axis]));
    this.length = this.tiles[0] * this.tiles[1] * this.tiles[2];
  }

  blockOf(tile: number): Block {
    const { first, cells, tileSize } = this;
    let rest = tile;
    for (let axis = this.startSearch(); this.span[axis] > 1; axis = this.longestAxis()) {
      rest -= this.halve(axis, rest >= this.lowerTiles(axis));
    }
    const start = pointOf((axis) => first[axis] * tileSize[axis]);
    return { start, size: pointOf((axis) => Math.min(tileSize[axis], cells[axis] - start[axis])) };
  }

  /** The first tile that holds a vertex. Numbers grow along every axis. */
  firstHolder(x: number, y: number, z = 0): number {
    return this.lastHolder(x - 1, y - 1, z - 1);
  }

  /** The tile of the cell that starts at a vertex. A cell beyond the rim counts as the nearest. */
  lastHolder(x: number, y: number, z = 0): number {
    const { first, span, tileSize } = this;
    let tile = 0;
    for (let axis = this.startSearch(); span[axis] > 1; axis = this.longestAxis()) {
      const along = axis === 0 ? x : axis === 1 ? y : z;
      tile += this.halve(axis, along >= (first[axis] + (span[axis] >> 1)) * tileSize[axis]);
    }
    return tile;
  }

  private startSearch(): number {
    for (let axis = 0; axis < 3; axis++) {
      this.first[axis] = 0;
      this.span[axis] = this.tiles[axis];
    }
    return this.longestAxis();
  }

  private longestAxis(): number {
    const { span } = this;
    const axis = span[0] > span[1] ? 0 : 1;
    return span[axis] > span[2] ? axis : 2;
  }

  private lowerTiles(axis: number): number {
    const { span } = this;
    return (span[axis] >> 1) * span[(axis + 1) % 3] * span[(axis + 2) % 3];
  }

  /** @returns How many tiles it passes over. */
  private halve(axis: number, keepsUpper: boolean): number {
    const passed = keepsUpper ? this.lowerTiles(axis) : 0;
    const half = this.span[axis] >> 1;
    if (keepsUpper) this.first[axis] += half;
    this.span[axis] = keepsUpper ? this.span[axis] - half : half;
    return passed;
  }
}
