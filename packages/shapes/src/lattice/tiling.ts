import { Growable, createBlock, createMesh } from '@meshpipe/core/internal';
import { allocatePositions, type Blueprint, type Tile, type Tiling } from '../blueprint.js';
import type { Patch, Site, Surface, Window } from './surface.js';
import { TileGrid } from './tile-grid.js';

/** 0, then the running totals. */
function startsOf(counts: readonly number[]): number[] {
  const starts = [0];
  for (const count of counts) starts.push(starts[starts.length - 1] + count);
  return starts;
}

function trianglesOf({ columns, rows }: Patch): Uint32Array {
  const indices = new Uint32Array(6 * columns * rows);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const below = row * (columns + 1) + column;
      const above = below + columns + 1;
      indices[at++] = below;
      indices[at++] = below + 1;
      indices[at++] = above + 1;
      indices[at++] = below;
      indices[at++] = above + 1;
      indices[at++] = above;
    }
  }
  return indices;
}

class SurfaceTiling implements Tiling {
  readonly length: number;
  private readonly surface: Surface;
  private readonly elements: number;
  private readonly grids: TileGrid[];
  private readonly firstTile: number[];
  private readonly firstName: number[];

  constructor(surface: Surface, elements: number, size: number) {
    const { patches, wraps } = surface;
    const side = Math.floor(Math.sqrt(size / 2));
    this.surface = surface;
    this.elements = elements;
    // A tile that went all the way round would hold a vertex twice.
    this.grids = patches.map(
      ({ columns, rows }) => new TileGrid([columns, rows, 1], side, wraps ? 2 : 1),
    );
    this.firstTile = startsOf(this.grids.map((grid) => grid.length));
    this.firstName = startsOf(patches.map(({ columns, rows }) => (columns + 1) * (rows + 1)));
    this.length = this.firstTile[patches.length];
  }

  tile(index: number): Tile {
    const patch = this.firstTile.findLastIndex((first) => first <= index);
    const { start, size } = this.grids[patch].blockOf(index - this.firstTile[patch]);
    const window = { patch, column: start[0], row: start[1], columns: size[0], rows: size[1] };
    const positions = allocatePositions(this.elements, (window.columns + 1) * (window.rows + 1));
    this.surface.place(window, positions);
    const mesh = createMesh(positions, [createBlock('triangle', trianglesOf(window))]);
    return { mesh, ...this.sharedVertices(window, index) };
  }

  private sharedVertices(window: Window, tile: number): Omit<Tile, 'mesh'> {
    const { patch, columns, rows } = window;
    const shared = new Growable(new Uint32Array(64));
    const names = new Growable(new Float64Array(64));
    const isLast = new Growable(new Uint8Array(64));
    for (let row = 0; row <= rows; row++) {
      const step = row === 0 || row === rows ? 1 : columns;
      for (let column = 0; column <= columns; column += step) {
        const site = { patch, column: window.column + column, row: window.row + row };
        const { name, first, last } = this.holdersOf(site);
        if (first === last) continue;
        shared.push(row * (columns + 1) + column);
        names.push(name);
        isLast.push(Number(last === tile));
      }
    }
    return { shared: shared.view(), names: names.view(), isLast: isLast.view() };
  }

  /** A vertex's name, which is the number of its first site, and the tiles that hold it. */
  private holdersOf(site: Site): { name: number; first: number; last: number } {
    const { surface, grids, firstTile, firstName } = this;
    const { columns, rows } = surface.patches[site.patch];
    const isOnRim = site.column % columns === 0 || site.row % rows === 0;
    let name = Infinity;
    let first = Infinity;
    let last = 0;
    for (const { patch, column, row } of (isOnRim && surface.twinsOf?.(site)) || [site]) {
      name = Math.min(name, firstName[patch] + row * (surface.patches[patch].columns + 1) + column);
      first = Math.min(first, firstTile[patch] + grids[patch].firstHolder(column, row));
      last = Math.max(last, firstTile[patch] + grids[patch].lastHolder(column, row));
    }
    return { name, first, last };
  }
}

/** The surface with two triangles for each quad. */
export function triangulateSurface(surface: Surface): Blueprint {
  const elements = surface.patches.reduce((sum, { columns, rows }) => sum + 2 * columns * rows, 0);
  return { elements, cut: (size) => new SurfaceTiling(surface, elements, size) };
}
