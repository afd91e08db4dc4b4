// A row of measures for each component, and the choice that is made by them.
import {
  NONE,
  cornerOffsets,
  resolveLength,
  type Bounds,
  type Mesh,
  type NumberedClasses,
} from '@meshpipe/core/internal';
import type { ComponentOptions, ComponentReport } from './options.js';

/** Minus the cells, so that the largest comes first; the least cell number; and the box. */
export const COLUMNS = ['sum', 'min', 'min', 'min', 'min', 'max', 'max', 'max'] as const;
const [MINUS_CELLS, LEAST, MIN, MAX] = [0, 1, 2, 5];
export const ORDER = [MINUS_CELLS, LEAST] as const;

const EMPTY_ROW = [0, Infinity, Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
const LARGEST_LISTED = 10;

export function measureComponents(
  { cells, positions }: Mesh,
  { classOf, count }: NumberedClasses,
  cellNumbers: Float64Array,
): Float64Array {
  const rows = new Float64Array(count * COLUMNS.length);
  for (let at = 0; at < rows.length; at += COLUMNS.length) rows.set(EMPTY_ROW, at);
  let cell = 0;
  for (const block of cells) {
    const offsets = cornerOffsets(block);
    for (let i = 1; i < offsets.length; i++, cell++) {
      const row = classOf[cell] * COLUMNS.length;
      rows[row + MINUS_CELLS]--;
      rows[row + LEAST] = Math.min(rows[row + LEAST], cellNumbers[cell]);
      for (let at = offsets[i - 1]; at < offsets[i]; at++) {
        for (let axis = 0; axis < 3; axis++) {
          const x = positions[3 * block.indices[at] + axis];
          if (x < rows[row + MIN + axis]) rows[row + MIN + axis] = x;
          if (x > rows[row + MAX + axis]) rows[row + MAX + axis] = x;
        }
      }
    }
  }
  return rows;
}

/** Sees the components from the largest down, and labels those that are kept. */
export class Chooser {
  readonly report = {
    components: 0,
    kept: 0,
    droppedCells: 0,
    largest: [] as number[],
  } satisfies ComponentReport;
  private readonly keep: number;
  private readonly minCells: number;
  private readonly minSize: number;

  constructor({ keep = Infinity, minCells = 0, minSize = 0 }: ComponentOptions, bounds: Bounds) {
    this.keep = keep;
    this.minCells = minCells;
    this.minSize = resolveLength(minSize, bounds);
  }

  /** NONE for one that is dropped. */
  labelOf(row: Float64Array): number {
    const { report } = this;
    const cells = -row[MINUS_CELLS];
    const size = Math.hypot(
      row[MAX] - row[MIN],
      row[MAX + 1] - row[MIN + 1],
      row[MAX + 2] - row[MIN + 2],
    );
    if (report.components++ < LARGEST_LISTED) report.largest.push(cells);
    if (report.kept < this.keep && cells >= this.minCells && size >= this.minSize)
      return report.kept++;
    report.droppedCells += cells;
    return NONE;
  }
}
