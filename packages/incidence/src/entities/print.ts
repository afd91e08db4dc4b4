// The two forms of the tables. docs/incidence.md describes them.
import type { TypedArray } from '@meshpipe/core';
import { eachPage } from '@meshpipe/stream/internal';
import type { SpooledRelation } from '../spooled/relations.js';
import { printIntegers, printRows } from './integers.js';
import type { Markers, SpooledIncidence } from './spooled-incidence.js';

const FORMAT = 'meshpipe-entities';
const VERSION = 1;
const RUN_NUMBERS = 3 * 2 ** 13;

export interface Tables {
  readonly incidence: SpooledIncidence;
  readonly counts: readonly number[];
  readonly relations: ReadonlyMap<string, SpooledRelation>;
}

type Piece = string | Uint8Array;
type Text = Generator<Piece>;

function* map<T, U>(items: Iterable<T>, convert: (item: T) => U): Generator<U> {
  for (const item of items) yield convert(item);
}

function* shortRuns(runs: Iterable<TypedArray>): Generator<TypedArray> {
  for (const run of runs) {
    for (let at = 0; at < run.length; at += RUN_NUMBERS) yield run.subarray(at, at + RUN_NUMBERS);
  }
}

function positionRuns({ listing }: SpooledIncidence): Generator<TypedArray> {
  return shortRuns(map(eachPage(listing.vertexPages), (page) => page.positions));
}

function markersOf({ markers }: SpooledIncidence): [number, Iterable<Markers>][] {
  return [...markers].sort(([a], [b]) => a - b);
}

function* offsetRuns({ blocks }: SpooledRelation): Generator<Float64Array> {
  let before = 0;
  yield Float64Array.of(0);
  for (const { offsets, indices } of blocks) {
    yield new Float64Array(offsets.subarray(1)).map((offset) => before + offset);
    before += indices.length;
  }
}

/** JSON has no NaN, and gets null for it. */
const printNumbers = (run: TypedArray): string => JSON.stringify(Array.from(run)).slice(1, -1);

function* jsonArray(runs: Iterable<TypedArray>, print: (run: TypedArray) => Piece): Text {
  let separator = '';
  yield '[';
  for (const run of shortRuns(runs)) {
    if (separator) yield separator;
    yield print(run);
    separator = ',';
  }
  yield ']';
}

function* jsonObject(members: Iterable<readonly [string | number, Iterable<Piece>]>): Text {
  let separator = '\n';
  yield '{';
  for (const [key, value] of members) {
    yield `${separator}"${key}": `;
    yield* value;
    separator = ',\n';
  }
  yield '\n}';
}

export function* printJson({ incidence, counts, relations }: Tables): Text {
  const { dimension, ordering } = incidence;
  const head = { format: FORMAT, version: VERSION, dimension, ordering, counts };
  const relationObject = (relation: SpooledRelation): Text =>
    jsonObject([
      ['offsets', jsonArray(offsetRuns(relation), printIntegers)],
      [
        'indices',
        jsonArray(
          map(relation.blocks, (block) => block.indices),
          printIntegers,
        ),
      ],
    ]);
  const markerObject = (blocks: Iterable<Markers>): Text =>
    jsonObject([
      [
        'entities',
        jsonArray(
          map(blocks, (block) => block.entities),
          printNumbers,
        ),
      ],
      [
        'labels',
        jsonArray(
          map(blocks, (block) => block.labels),
          printNumbers,
        ),
      ],
    ]);
  yield* jsonObject([
    ...Object.entries(head).map(([key, value]) => [key, [JSON.stringify(value)]] as const),
    ['positions', jsonArray(positionRuns(incidence), printNumbers)],
    ['relations', jsonObject(map(relations, ([name, one]) => [name, relationObject(one)]))],
    ['markers', jsonObject(markersOf(incidence).map(([of, all]) => [of, markerObject(all)]))],
  ]);
  yield '\n';
}

function* textLines(count: number, line: (row: number) => string): Text {
  let text = '';
  for (let row = 0; row < count; row++) {
    text += `${line(row)}\n`;
    if (text.length < RUN_NUMBERS && row + 1 < count) continue;
    yield text;
    text = '';
  }
}

export function* printText({ incidence, counts, relations }: Tables): Text {
  const { dimension, ordering } = incidence;
  yield `${FORMAT} ${VERSION}\ndimension ${dimension}\nordering ${ordering}\n`;
  yield `counts ${counts.join(' ')}\npositions ${counts[0]}\n`;
  for (const run of positionRuns(incidence)) {
    yield* textLines(run.length / 3, (v) => `${run[3 * v]} ${run[3 * v + 1]} ${run[3 * v + 2]}`);
  }
  for (const [name, { rowCount, indexCount, blocks }] of relations) {
    yield `relation ${name} ${rowCount} ${indexCount}\n`;
    yield* map(blocks, printRows);
  }
  for (const [of, blocks] of markersOf(incidence)) {
    let count = 0;
    for (const { entities } of blocks) count += entities.length;
    yield `markers ${of} ${count}\n`;
    for (const { entities, labels } of blocks) {
      yield* textLines(entities.length, (row) => `${entities[row]} ${labels[row]}`);
    }
  }
  yield 'end\n';
}
