// The two ways in which a legacy file lists cells.
import { Scratch } from '../scratch.js';
import type { CellList } from './cell-list.js';
import type { LegacyScanner } from './legacy-scanner.js';
import { scalarOfType } from './scalars.js';
import { asIndices, type ArraySpec } from './stored-array.js';

type Corners = Pick<CellList, 'connectivity' | 'ends'>;

const indexSpec = (title: string, scalar = scalarOfType('int32')): ArraySpec => ({
  title,
  scalar,
  size: 1,
  isIndex: true,
});

/** Takes the counts out of a list in which each cell's vertices follow their count. */
class CountedCells {
  /** How many vertices of the last cell are still to come. */
  left = 0;
  private end = 0;
  private readonly endScratch = new Scratch(new Float64Array(0));
  private readonly indexScratch = new Scratch(new Uint32Array(0));
  private indexCount = 0;
  private cellCount = 0;

  split(run: Uint32Array): [indices: Uint32Array, ends: Float64Array] {
    const indices = this.indexScratch.atLeast(run.length);
    const ends = this.endScratch.atLeast(run.length);
    this.indexCount = this.cellCount = 0;
    this.walk(run, indices, ends);
    return [indices.subarray(0, this.indexCount), ends.subarray(0, this.cellCount)];
  }

  private walk(run: Uint32Array, indices: Uint32Array, ends: Float64Array): void {
    for (let at = 0; at < run.length;) {
      if (this.left === 0) {
        this.left = run[at++];
        ends[this.cellCount++] = this.end += this.left;
      }
      const count = Math.min(this.left, run.length - at);
      const first = this.indexCount;
      for (let k = 0; k < count; k++) indices[first + k] = run[at + k];
      at += count;
      this.indexCount += count;
      this.left -= count;
    }
  }
}

async function readCounted(
  scanner: LegacyScanner,
  title: string,
  cellCount: number,
  valueCount: number,
): Promise<Corners> {
  const spec = indexSpec(title);
  const connectivity = scanner.create(spec);
  const ends = scanner.create({
    title,
    scalar: scalarOfType('float64'),
    size: 1,
    mayBeRegular: true,
  });
  const cells = new CountedCells();
  for await (const run of scanner.runs(spec, valueCount)) {
    const [indices, cellEnds] = cells.split(asIndices(run, spec));
    connectivity.append(indices);
    ends.append(cellEnds);
  }
  if (cells.left > 0 || ends.length !== cellCount) {
    const fault = `the ${valueCount} numbers of ${title} are not ${cellCount} whole cells`;
    throw scanner.fault(`${fault}; correct its counts or export the file again`);
  }
  return { connectivity, ends };
}

/** Version 5.1: the offsets start with a 0. */
async function readOffsets(
  scanner: LegacyScanner,
  title: string,
  offsetCount: number,
  valueCount: number,
): Promise<Corners> {
  const offsetScalar = scanner.scalarOf(await scanner.typeName());
  const spec = { title: 'OFFSETS', scalar: offsetScalar, size: 1, mayBeRegular: true };
  const ends = scanner.create(spec);
  let isFirst = true;
  for await (const run of scanner.runs(spec, offsetCount)) {
    if (isFirst && run[0] > 0) throw scanner.fault('the OFFSETS must start with 0; correct them');
    ends.append(run.subarray(isFirst ? 1 : 0));
    isFirst &&= run.length === 0;
  }
  if (!(await scanner.accept('CONNECTIVITY'))) {
    throw scanner.fault(`CONNECTIVITY should follow the OFFSETS of ${title}; check their count`);
  }
  const scalar = scanner.scalarOf(await scanner.typeName());
  return { connectivity: await scanner.read(indexSpec(title, scalar), valueCount), ends };
}

/** What follows the keyword `title`, such as CELLS or POLYGONS. */
export async function readCells(scanner: LegacyScanner, title: string): Promise<Corners> {
  const [count, valueCount] = [await scanner.count(), await scanner.count()];
  const read = (await scanner.accept('OFFSETS')) ? readOffsets : readCounted;
  return read(scanner, title, count, valueCount);
}
