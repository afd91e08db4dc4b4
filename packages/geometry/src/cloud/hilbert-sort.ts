// Puts points that are near each other near in memory. A counting sort deals them into the cells
// of a grid along a Hilbert curve, and a crowded cell gets a grid of its own, so clusters of any
// density are sorted as well as even points.
import { keepSpecimen, range } from '@meshpipe/core/internal';

/** A grid has at most 2^15 cells, so that its counters stay in the cache. */
const MOST_CELL_BITS = 15;
/** The order of this many neighbours does not matter. */
const FEW_POINTS = 12;

export interface SortedPoints {
  readonly coordinates: Float64Array;
  /** The index that each point had before. */
  readonly sources: Uint32Array;
}

/** Skilling's method: undo the turns of the curve from the coarsest level, and read a Gray code. */
function placeOnCurve(cell: number, dimensions: number, bits: number, axes: Int32Array): number {
  for (let axis = 0; axis < dimensions; axis++) axes[axis] = cell >> (axis * bits);
  let place = 0;
  for (let half = 1 << (bits - 1); half > 0; half >>= 1) {
    for (let axis = 0; axis < dimensions; axis++) {
      const isUpper = (axes[axis] & half) !== 0;
      const change = (isUpper ? -1 : axes[0] ^ axes[axis]) & (half - 1);
      axes[0] ^= change;
      if (!isUpper) axes[axis] ^= change;
      place = 2 * place + ((place & 1) ^ Number(isUpper));
    }
  }
  return place;
}

/** By dimension: the place of each cell of the finest grid. Its leading bits serve coarser grids. */
const curves: Uint16Array[] = [];

function traceCurve(dimensions: number, bits: number): Uint16Array {
  const axes = new Int32Array(dimensions);
  const cells = new Uint16Array(1 << (dimensions * bits));
  return cells.map((_, cell) => placeOnCurve(cell, dimensions, bits, axes));
}

class HilbertSorter {
  readonly sorted: SortedPoints;
  private readonly spare: SortedPoints;
  private readonly dimensions: number;
  /** Of the finest grid, along one axis. */
  private readonly mostBits: number;
  private readonly curve: Uint16Array;
  private readonly cellOf: Uint16Array;
  private readonly cursors: Int32Array;
  /** The least x, y and z of a run, and then the greatest. */
  private readonly box = new Float64Array(6);
  /** The start and end of each run of points that is still to be sorted. */
  private readonly runs: number[];

  constructor(points: Float64Array, dimensions: number) {
    const count = points.length / dimensions;
    this.sorted = { coordinates: points.slice(), sources: range(0, count) };
    this.spare = { coordinates: new Float64Array(points.length), sources: new Uint32Array(count) };
    this.dimensions = dimensions;
    this.mostBits = Math.floor(MOST_CELL_BITS / dimensions);
    this.curve = curves[dimensions] ??= traceCurve(dimensions, this.mostBits);
    this.cellOf = new Uint16Array(count);
    this.cursors = new Int32Array(this.curve.length);
    this.runs = count > FEW_POINTS ? [0, count] : [];
  }

  sort(): void {
    const { runs, box, dimensions } = this;
    while (runs.length > 0) {
      const end = runs.pop() as number;
      const start = runs.pop() as number;
      this.measure(start, end);
      if (box[0] === box[3] && box[1] === box[4] && box[2] === box[5]) continue;
      const bits = Math.min(this.mostBits, ((32 - Math.clz32(end - start)) / dimensions) | 0);
      const cellCount = 1 << (dimensions * bits);
      this.cursors.fill(0, 0, cellCount);
      this.countCells(start, end, bits);
      this.placeCells(start, cellCount);
      this.deal(start, end);
      this.takeBack(start, end);
    }
  }

  private measure(start: number, end: number): void {
    const { box, dimensions } = this;
    const { coordinates } = this.sorted;
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = box[3 + axis] = axis < dimensions ? coordinates[dimensions * start + axis] : 0;
    }
    for (let at = dimensions * start; at < dimensions * end; at += dimensions) {
      const x = coordinates[at];
      const y = coordinates[at + 1];
      if (x < box[0]) box[0] = x;
      if (y < box[1]) box[1] = y;
      if (x > box[3]) box[3] = x;
      if (y > box[4]) box[4] = y;
      if (dimensions === 2) continue;
      const z = coordinates[at + 2];
      if (z < box[2]) box[2] = z;
      if (z > box[5]) box[5] = z;
    }
  }

  private countCells(start: number, end: number, bits: number): void {
    const { box, curve, cellOf, cursors, dimensions, mostBits } = this;
    const { coordinates } = this.sorted;
    const left = box[0];
    const front = box[1];
    const bottom = box[2];
    const extent = Math.max(box[3] - left, box[4] - front, box[5] - bottom);
    const scale = ((1 << mostBits) - 0.5) / extent;
    const coarsening = dimensions * (mostBits - bits);
    for (let point = start, at = dimensions * start; point < end; point++, at += dimensions) {
      const column = ((coordinates[at] - left) * scale) | 0;
      const row = ((coordinates[at + 1] - front) * scale) | 0;
      const layer = dimensions === 2 ? 0 : ((coordinates[at + 2] - bottom) * scale) | 0;
      const cell = curve[(((layer << mostBits) | row) << mostBits) | column] >> coarsening;
      cellOf[point] = cell;
      cursors[cell]++;
    }
  }

  /** Turns each cell's count into the start of its run. */
  private placeCells(start: number, cellCount: number): void {
    const { cursors, runs } = this;
    for (let cell = 0, at = start; cell < cellCount; cell++) {
      const count = cursors[cell];
      if (count > FEW_POINTS) runs.push(at, at + count);
      cursors[cell] = at;
      at += count;
    }
  }

  private deal(start: number, end: number): void {
    const { cellOf, cursors, dimensions } = this;
    const { coordinates, sources } = this.sorted;
    const { coordinates: dealt, sources: dealtSources } = this.spare;
    for (let point = start, at = dimensions * start; point < end; point++, at += dimensions) {
      const x = coordinates[at];
      const y = coordinates[at + 1];
      const source = sources[point];
      const to = cursors[cellOf[point]]++;
      dealt[dimensions * to] = x;
      dealt[dimensions * to + 1] = y;
      if (dimensions === 3) dealt[3 * to + 2] = coordinates[at + 2];
      dealtSources[to] = source;
    }
  }

  private takeBack(start: number, end: number): void {
    const { sorted, spare, dimensions } = this;
    const dealt = spare.coordinates.subarray(dimensions * start, dimensions * end);
    sorted.coordinates.set(dealt, dimensions * start);
    sorted.sources.set(spare.sources.subarray(start, end), start);
  }
}

/** A copy of the points along a Hilbert curve. Equal points keep their order. */
export function sortAlongCurve(points: Float64Array, dimensions: 2 | 3): SortedPoints {
  const sorter = new HilbertSorter(points, dimensions);
  sorter.sort();
  keepSpecimen(() => new HilbertSorter(new Float64Array(0), dimensions), HilbertSorter);
  return sorter.sorted;
}
