import type { Seed } from '@meshpipe/core';
import { ListingBuilder, type Job, type Listing } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { hasCompanion } from '../io/companions.js';
import { NOT_FINITE } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { indicesIn, labelsIn } from '../number-table.js';
import { Lists } from './lists.js';
import { readFacets } from './read-facets.js';
import { readNodes, readNodesBeside, type Nodes } from './read-node.js';

const MOST_SEEDS = 100_000;

async function readSegments(lists: Lists, builder: ListingBuilder, nodes: Nodes): Promise<void> {
  const [count, markers = 0] = await lists.counts('segments', 2);
  const shape = { least: 3, most: markers > 0 ? 4 : 3 };
  for await (const table of lists.tables('segments', count, shape)) {
    builder.addCells({
      type: 'line',
      indices: indicesIn(table, 1, [0, 1], nodes),
      cellAttributes: markers > 0 ? labelsIn(table, 3) : [],
      cornerAttributes: [],
    });
  }
}

/** A single value serves as both, as it does in Triangle. A size that is not positive is no limit. */
function regionOf(position: Seed['position'], label = 0, maxSize = label): Seed {
  return { kind: 'region', position, label, ...(maxSize > 0 && { maxSize }) };
}

async function readSeeds(lists: Lists, kind: Seed['kind'], dimension: number): Promise<Seed[]> {
  const [count] = await lists.counts(`${kind}s`, 1);
  if (count > MOST_SEEDS) throw lists.fault(`it has over ${MOST_SEEDS} ${kind}s; split the file`);
  const seeds: Seed[] = [];
  while (seeds.length < count) {
    const row = (await lists.row(`the last of the ${count} ${kind}s`)).subarray(1, 8);
    if (row.length < dimension) {
      throw lists.fault(`a ${kind} needs a number and ${dimension} coordinates; correct that line`);
    }
    if (!row.every(Number.isFinite)) throw lists.fault(NOT_FINITE);
    const position = [row[0], row[1], dimension === 3 ? row[2] : 0] as const;
    const [label, maxSize] = row.subarray(dimension);
    seeds.push(kind === 'hole' ? { kind, position } : regionOf(position, label, maxSize));
  }
  return seeds;
}

/** Reads what follows the vertices of a .poly. */
async function readOutline(lists: Lists, vertices: ListingBuilder, nodes: Nodes): Promise<Listing> {
  let builder = vertices;
  if (nodes.dimension === 2) await readSegments(lists, builder, nodes);
  else builder = await readFacets(lists, vertices, nodes);
  const holes = await readSeeds(lists, 'hole', nodes.dimension);
  const regions = (await lists.hasRow()) ? await readSeeds(lists, 'region', nodes.dimension) : [];
  const seeds = holes.concat(regions);
  return builder.finish(seeds.length > 0 ? { seeds } : {});
}

/** With no vertices of its own, a .poly has those of its .node. An empty mesh has neither. */
async function needsNodeFile(lists: Lists, input: Input): Promise<boolean> {
  const hasCells = (await lists.hasRow()) && lists.rows.values[lists.rows.at] !== 0;
  return hasCells || hasCompanion(input, '.node');
}

async function readFile(job: Job, input: Input, isPoly: boolean): Promise<MeshSource> {
  const lists = new Lists(job, input);
  const builder = new ListingBuilder(job);
  let nodes = await readNodes(lists, builder);
  if (isPoly && nodes.count === 0 && (await needsNodeFile(lists, input))) {
    nodes = await readNodesBeside(job, input, builder);
  }
  const hasOutline = isPoly || (await lists.hasRow());
  const listing = hasOutline ? await readOutline(lists, builder, nodes) : builder.finish();
  await lists.expectEnd();
  return { listing };
}

export function read(job: Job, input: Input): Promise<MeshSource> {
  return readFile(job, input, true);
}

/** The start of a long .poly cannot be told from a .node. */
export function readNodeOrPoly(job: Job, input: Input): Promise<MeshSource> {
  return readFile(job, input, false);
}
