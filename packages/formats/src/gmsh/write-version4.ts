import { blockLength, convertArray, countVertices } from '@meshpipe/core/internal';
import { Column, PAGE_ROWS, eachPage, pagesFor, type Listing } from '@meshpipe/stream/internal';
import type { Parts } from '../format.js';
import type { Records } from '../records.js';
import { cellSlices, vertexSlices } from '../slices.js';
import { IntegerLines, type Encoder } from './encoder.js';
import type { Entities, Entity, Run } from './entities.js';

/** Holds the nodes of a mesh that has no cells. */
const LONE_VOLUME: Entity = { dimension: 3, tag: 1, groups: [] };
const ENTITIES_PER_PART = 1024;

/** The length of each block: of each run of cells, across pages, with one type and entity. */
async function measureBlocks({ job }: Encoder, listing: Listing, entities: Entities) {
  const lengths = new Column(job, 'uint32');
  let last: Run | undefined;
  let length = 0;
  for (const page of eachPage(listing.cellPages)) {
    await job.checkpoint();
    for (const run of entities.runsOf(page)) {
      if (last && (last.entity !== run.entity || last.type !== run.type)) {
        lengths.push(length);
        length = 0;
      }
      length += run.end - run.start;
      last = run;
    }
  }
  if (last) lengths.push(length);
  return lengths;
}

function* entitySection(encoder: Encoder, listing: Listing, all: readonly Entity[]) {
  const { min, max } = listing.bounds;
  const box = listing.vertexCount > 0 ? [...min, ...max] : [0, 0, 0, 0, 0, 0];
  // meshio refuses a file in which only some entities have a group, so the rest get group 0.
  const noGroups = all.some(({ groups }) => groups.length > 0) ? [0] : [];
  const lineOf = ({ dimension, tag, groups }: Entity): Uint8Array => {
    const written = groups.length > 0 ? groups : noGroups;
    return encoder.line(
      ['int', tag],
      ['double', ...box.slice(0, dimension === 0 ? 3 : 6)],
      ['size', written.length],
      ['int', ...written],
      dimension === 0 ? ['size'] : ['size', 0],
    );
  };
  const byDimension = [0, 1, 2, 3].map((k) => all.filter(({ dimension }) => dimension === k));
  yield Buffer.from('$Entities\n');
  yield encoder.line(['size', ...byDimension.map(({ length }) => length)]);
  const sorted = byDimension.flat();
  for (let start = 0; start < sorted.length; start += ENTITIES_PER_PART) {
    yield Buffer.concat(sorted.slice(start, start + ENTITIES_PER_PART).map(lineOf));
  }
  yield encoder.end('Entities');
}

function* nodeRecords(encoder: Encoder, listing: Listing): Generator<Records> {
  const lines = new IntegerLines(encoder.isBinary);
  for (let before = 0; before < listing.vertexCount; before += PAGE_ROWS) {
    lines.clear(PAGE_ROWS, PAGE_ROWS);
    lines.numbered(before + 1, Math.min(PAGE_ROWS, listing.vertexCount - before));
    yield lines.records();
  }
  for (const slice of vertexSlices(encoder.job, listing)) {
    yield { count: countVertices(slice), fields: [encoder.doubles(slice.positions, 3)] };
  }
}

function* valuesOf(column: Column): Generator<number, undefined> {
  for (let page = 0; page < pagesFor(column.rows); page++) yield* column.page(page);
}

function* elementRecords(encoder: Encoder, listing: Listing, entities: Entities, blocks: Column) {
  const lines = new IntegerLines(encoder.isBinary);
  const lengths = valuesOf(blocks);
  let [firstTag, leftInBlock] = [1, 0];
  for (const slice of cellSlices(encoder.job, listing)) {
    const indices = convertArray(slice.indices, 'uint32') as Uint32Array;
    const count = blockLength(slice);
    lines.clear(2 * count, 5 * count + indices.length);
    let at = 0;
    for (const run of entities.runsOf(slice)) {
      if (leftInBlock === 0) {
        leftInBlock = lengths.next().value ?? 0;
        lines.int(run.entity.dimension);
        lines.int(run.entity.tag);
        lines.int(run.type.number);
        lines.size(leftInBlock);
        lines.endLine();
      }
      const { order } = run.type;
      const corners = indices.subarray(at, (at += (run.end - run.start) * order.length));
      lines.elements(firstTag + run.start, corners, order);
      leftInBlock -= run.end - run.start;
    }
    firstTag += count;
    yield lines.records();
  }
}

export async function* writeVersion4(
  encoder: Encoder,
  listing: Listing,
  entities: Entities,
): Parts {
  const { vertexCount, cellCount } = listing;
  const blocks = await measureBlocks(encoder, listing, entities);
  const all = entities.all.length > 0 ? entities.all : [LONE_VOLUME];
  yield* entitySection(encoder, listing, all);

  // One block keeps the order of the vertices.
  const host = all.reduce((best, entity) => (entity.dimension > best.dimension ? entity : best));
  yield Buffer.from('$Nodes\n');
  yield encoder.line(['size', 1, vertexCount, Math.min(1, vertexCount), vertexCount]);
  yield encoder.line(['int', host.dimension, host.tag, 0], ['size', vertexCount]);
  yield* encoder.records(nodeRecords(encoder, listing));
  yield encoder.end('Nodes');

  yield Buffer.from('$Elements\n');
  yield encoder.line(['size', blocks.rows, cellCount, Math.min(1, cellCount), cellCount]);
  yield* encoder.records(elementRecords(encoder, listing, entities, blocks));
  yield encoder.end('Elements');
  blocks.dispose();
}
