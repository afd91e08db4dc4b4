import { BLOCK_CELLS, placeOf, sideOf, type Block, type Grid } from '../contour/grid.js';
import type { BlockSamples } from '../contour/points.js';
import { GREY, INSIDE, colorOf, combineColors, type BooleanOperation } from './band.js';
import type { Field } from './field.js';

const MOST_ROOT_STEPS = 12;
/** Of the change of the field along an edge. */
const ROOT_TOLERANCE = 1e-6;

/** A field on one block. It is evaluated only near its surface. */
export class FieldSamples implements BlockSamples {
  readonly inside: Uint8Array;
  private readonly grid: Grid;
  private readonly block: Block;
  private readonly field: Field;
  private readonly side: number;
  /** NaN until it is asked for. */
  private readonly values: Float64Array;
  private readonly point = new Float64Array(3);

  /** @param colors As in `BandCube`. */
  constructor(grid: Grid, block: Block, field: Field, colors: readonly number[]) {
    this.grid = grid;
    this.block = block;
    this.field = field;
    this.side = sideOf(block);
    this.inside = new Uint8Array(this.side ** 3);
    this.values = new Float64Array(this.side ** 3).fill(NaN);
    colors.forEach((color, corner) => {
      const [x, y, z] = [corner & 1, (corner >> 1) & 1, corner >> 2];
      this.paint(x * BLOCK_CELLS, y * BLOCK_CELLS, z * BLOCK_CELLS, BLOCK_CELLS, color);
    });
  }

  crossing(node: number, axis: number, normal: Float64Array): number {
    // The flags decide the signs, since a field that jumps may contradict them.
    const sign = this.inside[node] ? -1 : 1;
    const start = sign * Math.abs(this.valueAtNode(node));
    const end =
      -sign *
      Math.abs(this.valueAtNode(node + (axis === 2 ? this.side ** 2 : axis ? this.side : 1)));
    if (this.block.halo === 0) return start / (start - end);
    const { point } = this;
    const share = this.findRoot(node, axis, start, end);
    this.field.normalAt(point[0], point[1], point[2], normal);
    return share;
  }

  /** False position, with the Illinois step. It leaves `point` at the root. */
  private findRoot(node: number, axis: number, start: number, end: number): number {
    const tolerance = ROOT_TOLERANCE * Math.abs(start - end);
    const point = this.moveTo(node);
    const origin = point[axis];
    let older = 0;
    let olderValue = start;
    let share = 1;
    let value = end;
    for (let step = 0; step < MOST_ROOT_STEPS; step++) {
      const guess = share - (value * (share - older)) / (value - olderValue);
      const next = guess >= 0 && guess <= 1 ? guess : (share + older) / 2;
      point[axis] = origin + next * this.grid.spacing[axis];
      const nextValue = this.field.valueAt(point[0], point[1], point[2]);
      if (nextValue < 0 === value < 0) {
        olderValue /= 2;
      } else {
        older = share;
        olderValue = value;
      }
      share = next;
      value = nextValue;
      if (Math.abs(value) <= tolerance) break;
    }
    return share;
  }

  private moveTo(node: number): Float64Array {
    const { grid, side, point } = this;
    for (let axis = 0, rest = node; axis < 3; axis++, rest = (rest / side) | 0) {
      point[axis] = placeOf(grid, axis, this.block.first[axis] + (rest % side));
    }
    return point;
  }

  private valueAtNode(node: number): number {
    if (Number.isNaN(this.values[node])) {
      const point = this.moveTo(node);
      this.values[node] = this.field.valueAt(point[0], point[1], point[2]);
    }
    return this.values[node];
  }

  /** Flags the part of a cube of nodes that is in the block. */
  private paint(x: number, y: number, z: number, width: number, color: number): void {
    if (color === INSIDE) this.fill(x, y, z, width);
    if (color !== GREY) return;
    const { side, field, grid } = this;
    const { first } = this.block;
    const half = width >> 1;
    for (let child = 0; child < 8; child++) {
      const i = x + half * (child & 1);
      const j = y + half * ((child >> 1) & 1);
      const k = z + half * (child >> 2);
      if (i >= side || j >= side || k >= side) continue;
      if (half > 1) {
        const part = colorOf(field, grid, first[0] + i, first[1] + j, first[2] + k, half);
        this.paint(i, j, k, half, part);
      } else {
        const node = i + side * (j + side * k);
        this.inside[node] = this.valueAtNode(node) < 0 ? 1 : 0;
      }
    }
  }

  private fill(x: number, y: number, z: number, width: number): void {
    const { side, inside } = this;
    const length = Math.min(width, side - x);
    for (let k = z; k < z + width && k < side; k++) {
      for (let j = y; j < y + width && j < side; j++) {
        const row = x + side * (j + side * k);
        for (let node = row; node < row + length; node++) inside[node] = 1;
      }
    }
  }
}

/**
 * Two solids made one. Each crossing is that of one of them, which is truer near the curve where
 * they meet than a crossing of the least or the greatest of their values.
 */
export class CombinedSamples implements BlockSamples {
  readonly inside: Uint8Array;
  private readonly a: BlockSamples;
  private readonly b: BlockSamples;
  private readonly isUnion: boolean;
  private readonly strides: readonly number[];
  private readonly normalOfB = new Float64Array(3);
  private readonly signOfB: number;

  constructor(block: Block, operation: BooleanOperation, a: BlockSamples, b: BlockSamples) {
    this.a = a;
    this.b = b;
    this.isUnion = operation === 'union';
    this.signOfB = operation === 'subtract' ? -1 : 1;
    this.strides = [1, sideOf(block), sideOf(block) ** 2];
    const table = [0, 1, 2, 3].map(
      (pair) => combineColors(operation, INSIDE * (pair & 1), INSIDE * (pair >> 1)) / INSIDE,
    );
    this.inside = new Uint8Array(a.inside.length);
    for (let node = 0; node < this.inside.length; node++) {
      this.inside[node] = table[a.inside[node] + 2 * b.inside[node]];
    }
  }

  crossing(node: number, axis: number, normal: Float64Array): number {
    const { a, b, normalOfB } = this;
    const next = node + this.strides[axis];
    if (b.inside[node] === b.inside[next]) return a.crossing(node, axis, normal);
    const shareOfB = b.crossing(node, axis, normalOfB);
    if (a.inside[node] !== a.inside[next]) {
      // A union is left at the later crossing, and an intersection at the earlier.
      const shareOfA = a.crossing(node, axis, normal);
      const takesLater = this.isUnion === (this.inside[node] === 1);
      if (shareOfA > shareOfB === takesLater) return shareOfA;
    }
    for (let k = 0; k < 3; k++) normal[k] = this.signOfB * normalOfB[k];
    return shareOfB;
  }
}
