import { MeshpipeError, type Bounds, type Point, type Positions } from '@meshpipe/core';
import { isEmptyBounds } from '@meshpipe/core/internal';

/** The steps apply in the order they are listed here. */
export interface TransformOptions {
  /** Moves the centre of the bounding box to the origin. */
  readonly center?: boolean;
  /** One factor, or one for each axis. A negative one mirrors. */
  readonly scale?: number | Point;
  /** Degrees about x, then y, then z: counter-clockwise, seen from the axis's positive end. */
  readonly rotate?: Point;
  /** 4 × 4, row by row, for column vectors. The last row must be 0, 0, 0, 1. */
  readonly matrix?: readonly number[];
  readonly translate?: Point;
}

/** The upper three rows of a 4 × 4 matrix. */
export type Affine = readonly number[];

const AXES = [0, 1, 2] as const;
const ORIGIN: Point = [0, 0, 0];

function checkNumbers(values: readonly number[] | undefined, count: number, rule: string): void {
  if (values === undefined) return;
  if (values.length === count && Array.from(values).every(Number.isFinite)) return;
  throw new MeshpipeError('usage', `${rule}, not "${String(values)}"`);
}

const factorsOf = ({ scale = 1 }: TransformOptions): Point =>
  typeof scale === 'number' ? [scale, scale, scale] : scale;

export function checkTransform(options: TransformOptions): void {
  const { rotate, matrix, translate } = options;
  checkNumbers(factorsOf(options), 3, '--scale must be one number or three');
  checkNumbers(rotate, 3, '--rotate must be three angles in degrees');
  checkNumbers(matrix, 16, '--matrix must be 16 numbers, row by row');
  checkNumbers(translate, 3, '--translate must be three numbers');
  if (matrix && matrix.slice(12).join() !== '0,0,0,1') {
    throw new MeshpipeError('usage', '--matrix is read row by row, and must end with 0,0,0,1');
  }
}

// prettier-ignore
const scaleAndMove = ([sx, sy, sz]: Point, [x, y, z]: Point): Affine => [
  sx, 0, 0, x,
  0, sy, 0, y,
  0, 0, sz, z,
];

/** Exact at quarter turns. */
function cosineAndSine(degrees: number): [number, number] {
  const angle = degrees % 360;
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  return angle % 90 === 0 ? [Math.round(cos), Math.round(sin)] : [cos, sin];
}

function rotation(axis: number, degrees: number): Affine {
  const [cos, sin] = cosineAndSine(degrees);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const matrix = [...scaleAndMove([1, 1, 1], ORIGIN)];
  [matrix[4 * u + u], matrix[4 * u + v]] = [cos, -sin];
  [matrix[4 * v + u], matrix[4 * v + v]] = [sin, cos];
  return matrix;
}

function chain(first: Affine, second: Affine): Affine {
  return first.map((_, at) => {
    const [row, column] = [at & ~3, at & 3];
    const start = column === 3 ? second[at] : 0;
    return AXES.reduce<number>((sum, k) => sum + second[row + k] * first[4 * k + column], start);
  });
}

/** Every step but the centring. */
export function affineOf(options: TransformOptions): Affine {
  const { rotate = ORIGIN, matrix, translate = ORIGIN } = options;
  return [
    scaleAndMove(factorsOf(options), ORIGIN),
    ...AXES.map((axis) => rotation(axis, rotate[axis])),
    ...(matrix ? [Array.from(matrix).slice(0, 12)] : []),
    scaleAndMove([1, 1, 1], translate),
  ].reduce(chain);
}

/** The point that the centring moves to the origin. */
export function pivotOf({ center }: TransformOptions, bounds: Bounds): Point {
  if (!center || isEmptyBounds(bounds)) return ORIGIN;
  const middle = (axis: number): number => bounds.min[axis] / 2 + bounds.max[axis] / 2;
  return [middle(0), middle(1), middle(2)];
}

/** The pivot is taken off first, so that large coordinates cancel before anything is rounded. */
export function movePoints(from: Positions, pivot: Point, affine: Affine, to: Positions): void {
  const [xx, xy, xz, dx, yx, yy, yz, dy, zx, zy, zz, dz] = affine;
  const [pivotX, pivotY, pivotZ] = pivot;
  for (let at = 0; at < from.length; at += 3) {
    const x = from[at] - pivotX;
    const y = from[at + 1] - pivotY;
    const z = from[at + 2] - pivotZ;
    to[at] = xx * x + xy * y + xz * z + dx;
    to[at + 1] = yx * x + yy * y + yz * z + dy;
    to[at + 2] = zx * x + zy * y + zz * z + dz;
  }
}

/** The inverse transpose of the linear part times its determinant, which a flattening has too. */
export function cofactorsOf(affine: Affine): Affine {
  const entry = (row: number, column: number): number => affine[4 * (row % 3) + (column % 3)];
  return affine.map((_, at) => {
    const [r, c] = [at >> 2, at & 3];
    if (c === 3) return 0;
    return entry(r + 1, c + 1) * entry(r + 2, c + 2) - entry(r + 1, c + 2) * entry(r + 2, c + 1);
  });
}

export function determinantOf(affine: Affine): number {
  const cofactors = cofactorsOf(affine);
  return AXES.reduce<number>((sum, k) => sum + affine[k] * cofactors[k], 0);
}

/** A move that takes the mesh this much farther out would cost it 4 of its 24 bits. */
const TOLERATED_GROWTH = 16;
/** Scaling by more than this, or its inverse, nears the ends of Float32's range. */
const TOLERATED_SCALE = 2 ** 40;

/** Whether Float32 holds the result about as well as the source. Larger bounds never undo that. */
export function fitsFloat32(affine: Affine, { min, max }: Bounds): boolean {
  const largest = (valueOf: (axis: number) => number): number => Math.max(...AXES.map(valueOf));
  const scale = largest((row) => largest((k) => Math.abs(affine[4 * row + k])));
  if (scale > TOLERATED_SCALE || scale < 1 / TOLERATED_SCALE) return false;
  const reach = largest((axis) => Math.max(0, -min[axis], max[axis]));
  return largest((row) => Math.abs(affine[4 * row + 3])) <= TOLERATED_GROWTH * scale * reach;
}
