// Recursive coordinate bisection. It only ever reads its points in order, so they may be on disk.
import { cornerOffsets, type CellBatch, type Positions } from '@meshpipe/core/internal';

/** A point is x, y, z and a number that orders equal coordinates. */
export const POINT_WIDTH = 4;
const BINS = 4096;

/** Points in the order of their numbers. */
export interface PointList {
  append(points: Float64Array): void;
  pages(): Iterable<Float64Array>;
  dispose(): void;
}

/** It pauses after each page, so that its caller can attend to other things. */
type Work<Result> = Generator<void, Result>;

/**
 * The centre of each cell, as a point numbered from `first`.
 * @param positions Those of the cells' corners, one after the other.
 */
export function centersOf(cells: CellBatch, positions: Positions, first: number): Float64Array {
  const offsets = cornerOffsets(cells);
  const points = new Float64Array(POINT_WIDTH * (offsets.length - 1));
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    const share = 1 / (offsets[cell + 1] - offsets[cell]);
    for (let axis = 0; axis < 3; axis++) {
      let mean = 0;
      for (let corner = offsets[cell]; corner < offsets[cell + 1]; corner++) {
        mean += share * positions[3 * corner + axis];
      }
      points[POINT_WIDTH * cell + axis] = mean;
    }
    points[POINT_WIDTH * cell + 3] = first + cell;
  }
  return points;
}

/** Counts the values of a range in bins, and keeps the least and the greatest of each. */
class Histogram {
  readonly counts = new Float64Array(BINS);
  readonly least = new Float64Array(BINS).fill(Infinity);
  readonly greatest = new Float64Array(BINS).fill(-Infinity);

  add(points: Float64Array, axis: number, low: number, high: number): void {
    const { counts, least, greatest } = this;
    const scale = Number.isFinite(high - low) ? 1 : 0.5;
    const span = scale * high - scale * low;
    for (let at = axis; at < points.length; at += POINT_WIDTH) {
      const value = points[at];
      if (value < low || value > high) continue;
      const bin = Math.floor(((scale * value - scale * low) / span) * (BINS - 1));
      counts[bin]++;
      if (value < least[bin]) least[bin] = value;
      if (value > greatest[bin]) greatest[bin] = value;
    }
  }
}

function growBox(box: Float64Array, points: Float64Array): void {
  for (let at = 0; at < points.length; at += POINT_WIDTH) {
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], points[at + axis]);
      box[3 + axis] = Math.max(box[3 + axis], points[at + axis]);
    }
  }
}

interface Wall {
  readonly axis: number;
  readonly plane: number;
  /** How many of the points on the plane are still to go below it. */
  ties: number;
  /** Points on the plane with a number under this are below it. */
  firstAbove: number;
}

/** The wall across the longest side of the points' box that has `rank` of them below it. */
function* findWall(list: PointList, rank: number): Work<Wall> {
  const box = new Float64Array(6).fill(Infinity, 0, 3).fill(-Infinity, 3);
  for (const points of list.pages()) yield growBox(box, points);
  const sides = [0, 1, 2].map((axis) => box[3 + axis] - box[axis]);
  const axis = sides.indexOf(Math.max(...sides));
  let [low, high, ties] = [box[axis], box[3 + axis], rank];
  // The two ends of a range fall in different bins, so each pass narrows it.
  while (low < high) {
    const histogram = new Histogram();
    for (const points of list.pages()) yield histogram.add(points, axis, low, high);
    let bin = 0;
    while (ties >= histogram.counts[bin]) ties -= histogram.counts[bin++];
    [low, high] = [histogram.least[bin], histogram.greatest[bin]];
  }
  return { axis, plane: low, ties, firstAbove: 0 };
}

function isBelow({ axis, plane, firstAbove }: Wall, points: Float64Array, at: number): boolean {
  return points[at + axis] < plane || (points[at + axis] === plane && points[at + 3] < firstAbove);
}

function separate(points: Float64Array, wall: Wall, below: PointList, above: PointList): void {
  const lower = new Float64Array(points.length);
  const upper = new Float64Array(points.length);
  let lowerLength = 0;
  let upperLength = 0;
  for (let at = 0; at < points.length; at += POINT_WIDTH) {
    if (wall.ties > 0 && points[at + wall.axis] === wall.plane) {
      wall.ties--;
      wall.firstAbove = points[at + 3] + 1;
    }
    if (isBelow(wall, points, at)) {
      for (let k = 0; k < POINT_WIDTH; k++) lower[lowerLength++] = points[at + k];
    } else {
      for (let k = 0; k < POINT_WIDTH; k++) upper[upperLength++] = points[at + k];
    }
  }
  below.append(lower.subarray(0, lowerLength));
  above.append(upper.subarray(0, upperLength));
}

/** Parts whose counts differ by at most one. */
export class Bisection {
  private readonly count: number;
  private readonly parts: number;
  /** That between parts `low` up to `high` is at `(low + high) >> 1`. */
  private readonly walls: Wall[] = [];

  /** @param count Of the points: none, or at least one for each part. */
  constructor(count: number, parts: number) {
    this.count = count;
    this.parts = parts;
  }

  /** Places the walls. It consumes the list. */
  *divide(list: PointList, create: () => PointList, low = 0, high = this.parts): Work<void> {
    if (high - low === 1 || this.count === 0) return list.dispose();
    const middle = (low + high) >> 1;
    const wall = yield* findWall(list, this.pointsBefore(middle) - this.pointsBefore(low));
    const [below, above] = [create(), create()];
    for (const points of list.pages()) yield separate(points, wall, below, above);
    list.dispose();
    this.walls[middle] = wall;
    yield* this.divide(below, create, low, middle);
    yield* this.divide(above, create, middle, high);
  }

  /** The part of each point. */
  locate(points: Float64Array): Uint32Array {
    const partOf = new Uint32Array(points.length / POINT_WIDTH);
    for (let point = 0; point < partOf.length; point++) {
      let low = 0;
      for (let high = this.parts; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (isBelow(this.walls[middle], points, POINT_WIDTH * point)) high = middle;
        else low = middle;
      }
      partOf[point] = low;
    }
    return partOf;
  }

  private pointsBefore(part: number): number {
    return Math.floor((this.count * part) / this.parts);
  }
}
