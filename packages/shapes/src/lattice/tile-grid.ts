import type { Patch, Window } from './surface.js';

/** Cuts a patch into tiles, numbered along a Z curve that halves the longer side each time. */
export class TileGrid {
  readonly length: number;
  private readonly patch: Patch;
  private readonly width: number;
  private readonly height: number;
  private readonly across: number;
  private readonly up: number;

  /**
   * @param side The most quads along a side of a tile.
   * @param least The fewest tiles along a side of the patch.
   */
  constructor(patch: Patch, side: number, least: number) {
    const evenly = (quads: number): number =>
      Math.ceil(quads / Math.max(least, Math.ceil(quads / side)));
    this.patch = patch;
    this.width = evenly(patch.columns);
    this.height = evenly(patch.rows);
    this.across = Math.ceil(patch.columns / this.width);
    this.up = Math.ceil(patch.rows / this.height);
    this.length = this.across * this.up;
  }

  windowOf(tile: number): Omit<Window, 'patch'> {
    let [left, right, bottom, top, rest] = [0, this.across, 0, this.up, tile];
    while (right - left > 1 || top - bottom > 1) {
      const isWide = right - left > top - bottom;
      const middle = isWide ? (left + right) >> 1 : (bottom + top) >> 1;
      const lower = isWide ? (middle - left) * (top - bottom) : (right - left) * (middle - bottom);
      if (rest < lower) [right, top] = isWide ? [middle, top] : [right, middle];
      else
        [left, bottom, rest] = isWide
          ? [middle, bottom, rest - lower]
          : [left, middle, rest - lower];
    }
    const [column, row] = [left * this.width, bottom * this.height];
    const columns = Math.min(this.width, this.patch.columns - column);
    return { column, row, columns, rows: Math.min(this.height, this.patch.rows - row) };
  }

  /** The first tile that holds a vertex. Numbers grow with both the column and the row. */
  firstHolder(column: number, row: number): number {
    return this.tileOfQuad(column - 1, row - 1);
  }

  lastHolder(column: number, row: number): number {
    return this.tileOfQuad(column, row);
  }

  /** The inverse of `windowOf`. A quad beyond the rim counts as the nearest one. */
  private tileOfQuad(column: number, row: number): number {
    let left = 0;
    let bottom = 0;
    let right = this.across;
    let top = this.up;
    let tile = 0;
    while (right - left > 1 || top - bottom > 1) {
      if (right - left > top - bottom) {
        const middle = (left + right) >> 1;
        if (column < middle * this.width) {
          right = middle;
        } else {
          tile += (middle - left) * (top - bottom);
          left = middle;
        }
      } else {
        const middle = (bottom + top) >> 1;
        if (row < middle * this.height) {
          top = middle;
        } else {
          tile += (right - left) * (middle - bottom);
          bottom = middle;
        }
      }
    }
    return tile;
  }
}
