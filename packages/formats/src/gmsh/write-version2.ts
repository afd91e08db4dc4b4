import { convertArray, countVertices, type CellBatch } from '@meshpipe/core/internal';
import { eachPage, type Job, type Listing } from '@meshpipe/stream/internal';
import type { Parts } from '../format.js';
import { numberField } from '../markers.js';
import type { Records } from '../records.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { IntegerLines, type Encoder } from './encoder.js';
import type { Entities, Run } from './entities.js';

/** The group and the entity. */
const TAG_COUNT = 2;
const NO_GROUP = [0];

/** An element is listed once for each of these. */
const groupsOf = ({ entity: { groups } }: Run): readonly number[] =>
  groups.length > 0 ? groups : NO_GROUP;

const listedIn = (run: Run): number => (run.end - run.start) * groupsOf(run).length;

export async function countListed(job: Job, listing: Listing, entities: Entities): Promise<number> {
  let count = 0;
  for (const page of eachPage(listing.cellPages)) {
    await job.checkpoint();
    for (const run of entities.runsOf(page)) count += listedIn(run);
  }
  return count;
}

/** The cell of each element that is listed for a batch. */
export function listedCells(cells: CellBatch, entities: Entities): Uint32Array {
  const runs = [...entities.runsOf(cells)];
  const listed = new Uint32Array(runs.reduce((sum, run) => sum + listedIn(run), 0));
  let at = 0;
  for (const run of runs) {
    const repeats = groupsOf(run).length;
    for (let i = 0; i < listedIn(run); i++) listed[at++] = run.start + Math.floor(i / repeats);
  }
  return listed;
}

function* nodeRecords(encoder: Encoder, listing: Listing): Generator<Records> {
  let before = 0;
  for (const slice of vertexSlices(encoder.job, listing)) {
    const count = countVertices(slice);
    yield { count, fields: [numberField(before, count), encoder.doubles(slice.positions, 3)] };
    before += count;
  }
}

class ElementPrinter {
  private readonly lines = new IntegerLines(false);
  private readonly isBinary: boolean;
  private tag = 1;

  constructor(isBinary: boolean) {
    this.isBinary = isBinary;
  }

  print(cells: CellBatch, runs: readonly Run[]): Records {
    const indices = convertArray(cells.indices, 'uint32') as Uint32Array;
    const listed = runs.reduce((sum, run) => sum + listedIn(run), 0);
    const nodes = runs.reduce((sum, run) => sum + listedIn(run) * run.type.order.length, 0);
    this.lines.clear(listed, 6 * listed + nodes);
    let at = 0;
    for (const run of runs) at = this.addRun(run, indices, at);
    return this.lines.records();
  }

  private addRun(run: Run, indices: Uint32Array, firstCorner: number): number {
    const { lines, isBinary } = this;
    const { number, order } = run.type;
    const groups = groupsOf(run);
    if (isBinary) for (const value of [number, listedIn(run), TAG_COUNT]) lines.int(value);
    let at = firstCorner;
    for (let cell = run.start; cell < run.end; cell++, at += order.length) {
      for (let rank = 0; rank < groups.length; rank++) {
        lines.int(this.tag++);
        if (!isBinary) {
          lines.int(number);
          lines.int(TAG_COUNT);
        }
        lines.int(groups[rank]);
        lines.int(run.entity.tag);
        lines.nodes(indices, at, order);
        lines.endLine();
      }
    }
    return at;
  }
}

function* elementRecords(encoder: Encoder, listing: Listing, entities: Entities) {
  const printer = new ElementPrinter(encoder.isBinary);
  for (const slice of cellSlices(encoder.job, listing)) {
    yield printer.print(slice, [...entities.runsOf(slice)]);
  }
}

/** @param listed From `countListed`. */
export async function* writeVersion2(
  encoder: Encoder,
  listing: Listing,
  entities: Entities,
  listed: number,
): Parts {
  yield Buffer.from(`$Nodes\n${listing.vertexCount}\n`);
  yield* encoder.records(nodeRecords(encoder, listing));
  yield encoder.end('Nodes');
  yield Buffer.from(`$Elements\n${listed}\n`);
  yield* encoder.records(elementRecords(encoder, listing, entities));
  yield encoder.end('Elements');
}
