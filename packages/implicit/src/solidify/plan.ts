import {
  MeshpipeError,
  checkChoice,
  isEmptyBounds,
  parseLength,
  resolveLength,
} from '@meshpipe/core/internal';
import type { Length, Point } from '@meshpipe/core/internal';
import {
  BLOCK_CELLS,
  FIRST_NODE,
  checkCell,
  gridAround,
  mapAxes,
  type Grid,
} from '../contour/grid.js';
import { parseCell } from '../solids/plan.js';
import { checkOutline, type Outline } from '../solids/surface.js';
import { MOST_RADIUS, type Morphology } from './morphology.js';
import type { Cube } from './rays.js';

export interface SolidifyOptions {
  /** The side of the grid's cells. Default: 0.5%. */
  readonly cell?: Length;
  /** How inside is told from outside. Default: `rays`. */
  readonly method?: 'rays' | 'parity' | 'octree' | 'bsp';
  /** For `octree`: the widest hole to seal. Default: 8 cells. */
  readonly gap?: Length;
  /** Fills the gaps and tunnels that a ball of this radius cannot enter. */
  readonly close?: Length;
  /** Then removes the parts that a ball of this radius does not fit into. */
  readonly open?: Length;
}

export interface SolidifyPlan extends Morphology {
  readonly grid: Grid;
  readonly method: NonNullable<SolidifyOptions['method']>;
  /** In cells. */
  readonly gap: number;
  /** The area of the soup, in square cells. */
  readonly squares: number;
  readonly isFloat32: boolean;
}

const USUAL_GAP = 8;

/** Every block of the grid is looked at, if only for some microseconds. */
const MOST_BLOCKS = 2 ** 23;

function checkBlocks({ size }: Grid): void {
  const blocks = size.reduce((count, nodes) => count * Math.ceil(nodes / BLOCK_CELLS), 1);
  if (blocks <= MOST_BLOCKS) return;
  throw new MeshpipeError(
    'usage',
    `the grid would have ${size.join(' x ')} nodes, and the limit is 2^38; use a larger --cell`,
  );
}

function checkRadii({ close, open }: Morphology): void {
  if (close + open <= MOST_RADIUS) return;
  throw new MeshpipeError(
    'usage',
    `--close and --open add up to ${+(close + open).toPrecision(3)} cells, and the limit is ` +
      `${MOST_RADIUS}; lower them, or use a larger --cell`,
  );
}

export function gathersSoup({ method }: SolidifyOptions): boolean {
  return method === 'octree' || method === 'bsp';
}

/** Checks the options at once, and plans when the soup is known. An empty one has no plan. */
export function planSolidify(options: SolidifyOptions) {
  const { method = 'rays' } = options;
  checkChoice('--method', method, ['rays', 'parity', 'octree', 'bsp']);
  if (options.gap !== undefined && method !== 'octree') {
    throw new MeshpipeError('usage', '--gap is for --method octree; the others seal any hole');
  }
  const gapLength = options.gap === undefined ? undefined : parseLength(options.gap, '--gap');
  const cellIn = parseCell(options.cell);
  const radii = [
    parseLength(options.close ?? 0, '--close'),
    parseLength(options.open ?? 0, '--open'),
  ];
  return (outline: Outline): SolidifyPlan | undefined => {
    checkOutline(outline);
    const { bounds, area, isFloat32 } = outline;
    if (isEmptyBounds(bounds)) return undefined;
    const cell = cellIn(bounds);
    checkCell(cell, area);
    const grid = gridAround(bounds, cell);
    checkBlocks(grid);
    // Rounding must not take a layer from a radius of a whole number of cells.
    const [close, open] = radii.map((radius) => +(resolveLength(radius, bounds) / cell).toFixed(6));
    checkRadii({ close, open });
    const gap = gapLength === undefined ? USUAL_GAP : resolveLength(gapLength, bounds) / cell;
    return { grid, method, close, open, gap, squares: area / cell ** 2, isFloat32 };
  };
}

/** The least node of each block. */
export function* blocksOf({ size }: Grid): Generator<Point> {
  for (let z = FIRST_NODE; z < size[2]; z += BLOCK_CELLS) {
    for (let y = FIRST_NODE; y < size[1]; y += BLOCK_CELLS) {
      for (let x = FIRST_NODE; x < size[0]; x += BLOCK_CELLS) yield [x, y, z];
    }
  }
}

/** A block's nodes, and `margin` layers around them. */
export function cubeAround(first: Point, margin: number): Cube {
  return { first: mapAxes((axis) => first[axis] - margin), side: BLOCK_CELLS + 1 + 2 * margin };
}
