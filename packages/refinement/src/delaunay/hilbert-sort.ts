// Puts points that are near in the plane near in memory. A counting sort deals them into the cells
// of a grid along a Hilbert curve, and a crowded cell gets a grid of its own, so clusters of any
// density are sorted as well as even points.
import { keepSpecimen, range } from '@meshpipe/core/internal';

/** A grid has at most 2^7 cells a side, so that its counters stay in the cache. */
const MOST_BITS = 7;
const SIDE = 1 << MOST_BITS;
/** The order of this many neighbours does not matter. */
const FEW_POINTS = 12;

export interface SortedPoints {
  readonly xy: Float64Array;
  /** The index that each point had before. */
  readonly sources: Uint32Array;
}

function placeOnCurve(column: number, row: number): number {
  let [x, y, place] = [column, row, 0];
  for (let half = SIDE >> 1; half > 0; half >>= 1) {
    const isRight = (x & half) !== 0;
    const isUpper = (y & half) !== 0;
    place += half * half * (isRight ? (isUpper ? 2 : 3) : isUpper ? 1 : 0);
    if (!isUpper) [x, y] = isRight ? [~y, ~x] : [y, x];
  }
  return place;
}

/** The place of each cell of the finest grid, row by row. Its leading bits serve coarser grids. */
let curve: Uint16Array | undefined;

function traceCurve(): Uint16Array {
  return new Uint16Array(SIDE * SIDE).map((_, cell) =>
    placeOnCurve(cell % SIDE, cell >> MOST_BITS),
  );
}

/** Writes the least x and y and the greatest x and y. */
function measure(xy: Float64Array, start: number, end: number, box: Float64Array): void {
  box[0] = box[2] = xy[2 * start];
  box[1] = box[3] = xy[2 * start + 1];
  for (let point = start; point < end; point++) {
    const x = xy[2 * point];
    const y = xy[2 * point + 1];
    if (x < box[0]) box[0] = x;
    if (y < box[1]) box[1] = y;
    if (x > box[2]) box[2] = x;
    if (y > box[3]) box[3] = y;
  }
}

class HilbertSorter {
  readonly sorted: SortedPoints;
  private readonly spare: SortedPoints;
  private readonly curve = (curve ??= traceCurve());
  private readonly cellOf: Uint16Array;
  private readonly cursors = new Int32Array(SIDE * SIDE + 1);
  private readonly box = new Float64Array(4);
  /** The start and end of each run of points that is still to be sorted. */
  private readonly runs: number[];

  constructor(xy: Float64Array) {
    const count = xy.length / 2;
    this.sorted = { xy: xy.slice(), sources: range(0, count) };
    this.spare = { xy: new Float64Array(xy.length), sources: new Uint32Array(count) };
    this.cellOf = new Uint16Array(count);
    this.runs = count > FEW_POINTS ? [0, count] : [];
  }

  sort(): void {
    const { runs, box } = this;
    while (runs.length > 0) {
      const end = runs.pop() as number;
      const start = runs.pop() as number;
      measure(this.sorted.xy, start, end, box);
      if (box[0] === box[2] && box[1] === box[3]) continue;
      const bits = Math.min(MOST_BITS, (32 - Math.clz32(end - start)) >> 1);
      this.cursors.fill(0, 0, (1 << (2 * bits)) + 1);
      this.countCells(start, end, bits);
      this.placeCells(start, 1 << (2 * bits));
      this.deal(start, end);
      this.takeBack(start, end);
    }
  }

  private countCells(start: number, end: number, bits: number): void {
    const { box, curve, cellOf, cursors } = this;
    const { xy } = this.sorted;
    const left = box[0];
    const bottom = box[1];
    const scale = (SIDE - 0.5) / Math.max(box[2] - left, box[3] - bottom);
    const coarsening = 2 * (MOST_BITS - bits);
    for (let point = start; point < end; point++) {
      const column = ((xy[2 * point] - left) * scale) | 0;
      const row = ((xy[2 * point + 1] - bottom) * scale) | 0;
      const cell = curve[row * SIDE + column] >> coarsening;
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
    const { cellOf, cursors } = this;
    const { xy, sources } = this.sorted;
    const { xy: dealtXy, sources: dealtSources } = this.spare;
    for (let point = start; point < end; point++) {
      const x = xy[2 * point];
      const y = xy[2 * point + 1];
      const source = sources[point];
      const to = cursors[cellOf[point]]++;
      dealtXy[2 * to] = x;
      dealtXy[2 * to + 1] = y;
      dealtSources[to] = source;
    }
  }

  private takeBack(start: number, end: number): void {
    this.sorted.xy.set(this.spare.xy.subarray(2 * start, 2 * end), 2 * start);
    this.sorted.sources.set(this.spare.sources.subarray(start, end), start);
  }
}

/** A copy of the points along a Hilbert curve. Equal points keep their order. */
export function sortAlongCurve(xy: Float64Array): SortedPoints {
  const sorter = new HilbertSorter(xy);
  sorter.sort();
  keepSpecimen(() => new HilbertSorter(new Float64Array(0)), HilbertSorter);
  return sorter.sorted;
}
