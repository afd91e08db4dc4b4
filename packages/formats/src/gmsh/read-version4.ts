import { faultAt } from '../io/failures.js';
import { isInt32, notALabel, positionsIn } from '../number-table.js';
import type { Contents, SectionReader, Sections } from './contents.js';
import { elementTypeNumbered, unknownType } from './element-types.js';
import { MOST_ENTITIES, MOST_GROUPS, keyInDimension } from './groups.js';
import { readCounts, readNumbers, skipNumbers, tables, type Source } from './source.js';

async function readTags(source: Source, count: number): Promise<number[]> {
  const tags = await readNumbers(source, 'int', count);
  const wrong = tags.find((tag) => !isInt32(Math.abs(tag)));
  if (wrong !== undefined) throw faultAt(source.place(), notALabel(wrong));
  return tags;
}

async function skipList(source: Source, width = 1): Promise<void> {
  const [count] = await readCounts(source, 1);
  await skipNumbers(source, 'int', width * count);
}

/** One past the limit is kept, so that the loss is noticed. */
async function readGroups(source: Source): Promise<number[]> {
  const [count] = await readCounts(source, 1);
  const tags = await readTags(source, Math.min(count, MOST_GROUPS + 1));
  await skipNumbers(source, 'int', count - tags.length);
  // A sign tells the entity's orientation in the group.
  return [...new Set(tags.map(Math.abs))].filter((tag) => tag !== 0);
}

async function readEntities(source: Source, contents: Contents, isPartitioned = false) {
  const { groupsOfEntity, job } = contents;
  for (const [dimension, count] of (await readCounts(source, 4)).entries()) {
    for (let entity = 0; entity < count; entity++) {
      const [tag, parentDimension = dimension] = await readTags(source, isPartitioned ? 3 : 1);
      if (isPartitioned) await skipList(source);
      await skipNumbers(source, 'double', dimension === 0 ? 3 : 6);
      const groups = await readGroups(source);
      if (dimension > 0) await skipList(source);
      await job.checkpoint();
      // A border between partitions lists the groups of what it cuts.
      if (groups.length === 0 || parentDimension !== dimension) continue;
      if (groupsOfEntity.set(keyInDimension(dimension, tag), groups).size > MOST_ENTITIES) {
        const fault = `over ${MOST_ENTITIES} entities are in groups`;
        throw faultAt(source.place(), `${fault}; save it as version 2.2`);
      }
    }
  }
}

const readPartitionedEntities: SectionReader = async (source, contents) => {
  await readCounts(source, 1);
  await skipList(source, 2);
  await readEntities(source, contents, true);
};

interface Block {
  readonly dimension: number;
  readonly entity: number;
  /** The type of its elements, or whether its nodes have parametric coordinates. */
  readonly kind: number;
  readonly count: number;
}

async function* blocksOf(source: Source, what: string): AsyncGenerator<Block> {
  const [blockCount, declared] = await readNumbers(source, 'size', 4);
  let found = 0;
  for (let block = 0; block < blockCount; block++) {
    const [dimension, entity, kind] = await readTags(source, 3);
    const [count] = await readCounts(source, 1);
    if (dimension < 0 || dimension > 3) {
      throw faultAt(source.place(), `a block has ${dimension} dimensions; export the file again`);
    }
    yield { dimension, entity, kind, count };
    found += count;
  }
  if (found === declared) return;
  const fault = `the section declares ${declared} ${what} and has ${found}`;
  throw faultAt(source.place(), `${fault}; correct the count or export the file again`);
}

const readNodes: SectionReader = async (source, { job, builder, nodeTags }) => {
  for await (const { dimension, kind, count } of blocksOf(source, 'nodes')) {
    for await (const { values } of tables(source, { type: 'size', width: 1 }, count)) {
      nodeTags.add(values);
    }
    const width = kind === 0 ? 3 : 3 + dimension;
    for await (const table of tables(source, { type: 'double', width }, count)) {
      builder.addVertices({ positions: positionsIn(table, 0, 3), vertexAttributes: [] });
      await job.checkpoint();
    }
  }
};

const readElements: SectionReader = async (source, { job, elements, groupsOfEntity }) => {
  for await (const { dimension, entity, kind, count } of blocksOf(source, 'elements')) {
    const type = elementTypeNumbered(kind);
    if (!type) throw faultAt(source.place(), unknownType(kind));
    const groups = groupsOfEntity.get(keyInDimension(dimension, entity)) ?? [];
    const width = 1 + type.order.length;
    for await (const { values } of tables(source, { type: 'size', width }, count)) {
      elements.addRows(type, entity, groups, values);
      await job.checkpoint();
    }
  }
};

export const VERSION_4: Sections = new Map([
  ['entities', readEntities],
  ['partitionedentities', readPartitionedEntities],
  ['nodes', readNodes],
  ['elements', readElements],
]);
