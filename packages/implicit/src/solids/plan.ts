// From the options of an offset or a boolean to the grid and the fields that it contours.
import {
  MeshpipeError,
  checkChoice,
  diagonalOf,
  isEmptyBounds,
  parseLength,
  resolveLength,
  type Bounds,
  type Length,
} from '@meshpipe/core/internal';
import { checkCell, gridAround } from '../contour/grid.js';
import type { BooleanOperation } from '../fields/band.js';
import { checkMethod, type ContourMethod, type Contouring } from '../fields/contour-fields.js';
import type { DistanceSettings } from '../fields/mesh-distance.js';
import { addOutlines, type Outline } from './surface.js';

export interface OffsetOptions {
  /** Outwards, or inwards if it is negative. */
  readonly distance: Length;
  /** The side of the grid's cells. Default: 0.5%. */
  readonly cell?: Length;
  /** Grows the surface to both sides, so it need not be closed or oriented. */
  readonly shell?: boolean;
  /** Default: `plain`. */
  readonly method?: ContourMethod;
}

export interface BooleanOptions {
  readonly operation: BooleanOperation;
  /** The side of the grid's cells. Default: 0.5% of the box around both. */
  readonly cell?: Length;
  /** Default: `extended`. */
  readonly method?: ContourMethod;
}

export interface Plan extends Contouring {
  /** One for each input. */
  readonly distances: readonly DistanceSettings[];
}

/** Plans once the inputs are known. There is no plan if they are all empty. */
export type Planner = (outlines: readonly Outline[]) => Plan | undefined;

/** Of a cell: every ball with this radius holds a node. */
const LEAST_SHELL = Math.sqrt(3) / 2;

export function parseCell(cell: Length = '0.5%'): (bounds: Bounds) => number {
  const length = parseLength(cell, '--cell');
  if (parseFloat(String(length)) === 0) throw new MeshpipeError('usage', '--cell must be above 0');
  return (bounds) => resolveLength(length, bounds);
}

function parseDistance(distance: Length): (bounds: Bounds) => number {
  const text = String(distance);
  const length = parseLength(text.replace(/^-(?=[\d.])/, ''), '--distance');
  return (bounds) => (text.startsWith('-') ? -1 : 1) * resolveLength(length, bounds);
}

function checkShell(offset: number, cell: number): void {
  if (offset >= LEAST_SHELL * cell) return;
  const [least, given] = [LEAST_SHELL * cell, cell].map((value) => +value.toPrecision(3));
  throw new MeshpipeError(
    'usage',
    `with a cell of ${given}, --shell needs a --distance above ${least}; ` +
      'raise that, or use a smaller --cell',
  );
}

export function planOffset(options: OffsetOptions): Planner {
  const distanceIn = parseDistance(options.distance);
  const cellIn = parseCell(options.cell);
  const method = checkMethod(options.method ?? 'plain');
  const { shell = false } = options;
  return ([{ bounds, area, isFloat32 }]) => {
    if (isEmptyBounds(bounds)) return undefined;
    const [offset, cell] = [distanceIn(bounds), cellIn(bounds)];
    const growth = Math.max(0, offset);
    if (shell) checkShell(offset, cell);
    // It grows as a sphere of the same area would.
    checkCell(cell, (Math.sqrt(shell ? 2 * area : area) + Math.sqrt(4 * Math.PI) * growth) ** 2);
    const distances = [{ offset, isSigned: !shell, diagonal: diagonalOf(bounds) }];
    const grid = gridAround(bounds, cell, growth);
    return { grid, method, operation: 'union', distances, isFloat32 };
  };
}

export function planBoolean({ operation, ...options }: BooleanOptions): Planner {
  checkChoice('the operation', operation, ['union', 'intersect', 'subtract']);
  const cellIn = parseCell(options.cell);
  const method = checkMethod(options.method ?? 'extended');
  return (outlines) => {
    const { bounds, area, isFloat32 } = outlines.reduce(addOutlines);
    if (isEmptyBounds(bounds)) return undefined;
    const cell = cellIn(bounds);
    checkCell(cell, area);
    const distance = { offset: 0, isSigned: true, diagonal: diagonalOf(bounds) };
    const distances = [distance, distance];
    return { grid: gridAround(bounds, cell), method, operation, distances, isFloat32 };
  };
}
