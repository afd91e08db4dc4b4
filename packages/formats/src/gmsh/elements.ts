import {
  MeshpipeError,
  NONE,
  createAttribute,
  narrowType,
  type CellBatch,
} from '@meshpipe/core/internal';
import { PAGE_ROWS, Shelf, mapPages } from '@meshpipe/stream/internal';
import type { Job, ListingBuilder } from '@meshpipe/stream/internal';
import { narrowIndices } from '../faces.js';
import type { ElementType } from './element-types.js';
import { ENTITY, MOST_ENTITIES, MOST_GROUPS, groupAttribute, keyInDimension } from './groups.js';
import { TagList } from './tags.js';

const BATCH_NODES = 4 * PAGE_ROWS;

/** Tells whether every tag is one of `count` that run up from `first`. */
function writeIndices(tags: Float64Array, first: number, count: number, to: Uint32Array): boolean {
  for (let i = 0; i < tags.length; i++) {
    const index = tags[i] - first;
    if (index >>> 0 !== index || index >= count) return false;
    to[i] = index;
  }
  return true;
}

/** From rows of a tag and its nodes. Reading several values before writing them is faster. */
function copyNodes(rows: Float64Array, order: Uint8Array, nodes: Float64Array): void {
  const corners = order.length;
  for (let from = 1, to = 0; from < rows.length; from += corners + 1) {
    let k = 0;
    for (; k + 4 <= corners; k += 4, to += 4) {
      const a = rows[from + order[k]];
      const b = rows[from + order[k + 1]];
      const c = rows[from + order[k + 2]];
      const d = rows[from + order[k + 3]];
      nodes[to] = a;
      nodes[to + 1] = b;
      nodes[to + 2] = c;
      nodes[to + 3] = d;
    }
    for (; k < corners; k++) nodes[to++] = rows[from + order[k]];
  }
}

/** Also notes where each row's nodes end, from `offsets[0]` on. */
function copyTags(rows: Float64Array, width: number, tags: Float64Array, offsets: Uint32Array) {
  for (let from = 0, row = 0, end = offsets[0]; from < rows.length; from += width) {
    tags[row] = rows[from];
    offsets[++row] = end += width - 1;
  }
}

/** Gathers elements into batches, and turns the tags of their nodes into indices. */
export class Elements {
  readonly tags: TagList;
  /** Whether some group, or the rest of a dimension, has more than one entity. */
  hasFinerEntities = false;
  hasLostGroups = false;
  private readonly nodeTags: TagList;
  private readonly builder: ListingBuilder;
  /** Batches whose indices are still tags. */
  private readonly unresolved: Shelf<CellBatch>;
  private readonly entityOfGroup = new Map<number, number>();
  private count = 0;
  private readonly nodes = new Float64Array(BATCH_NODES);
  private readonly indices = new Uint32Array(BATCH_NODES);
  private readonly offsets = new Uint32Array(PAGE_ROWS + 1);
  private readonly typeCodes = new Uint8Array(PAGE_ROWS);
  private readonly batchTags = new Float64Array(PAGE_ROWS);
  private readonly entities = new Int32Array(PAGE_ROWS);
  /** Each element's first group, its second, and so on. */
  private readonly groups: Int32Array[] = [];

  constructor(job: Job, builder: ListingBuilder, nodeTags: TagList) {
    this.tags = new TagList(job, 'elements');
    this.unresolved = new Shelf(job);
    this.builder = builder;
    this.nodeTags = nodeTags;
  }

  /** Adds rows of a tag and its nodes, all of one entity. */
  addRows(type: ElementType, entity: number, groups: readonly number[], rows: Float64Array): void {
    const width = 1 + type.order.length;
    for (let at = 0; at < rows.length;) {
      const count = Math.min(this.makeRoom(type), (rows.length - at) / width);
      const start = this.count;
      const part = rows.subarray(at, (at += count * width));
      copyNodes(part, type.order, this.nodes.subarray(this.offsets[start]));
      copyTags(part, width, this.batchTags.subarray(start), this.offsets.subarray(start));
      this.count += count;
      this.typeCodes.fill(type.code, start, this.count);
      this.entities.fill(entity, start, this.count);
      groups.forEach((group, rank) => this.groupsOfRank(rank)?.fill(group, start, this.count));
      this.noteEntity(type, entity, groups.at(0) ?? 0);
    }
  }

  /** Version 2 lists an element once for each of its groups, in a row. Such repeats are joined. */
  addOne(
    type: ElementType,
    entity: number,
    group: number,
    values: Float64Array,
    tagAt: number,
    nodesAt: number,
  ): void {
    const last = this.count - 1;
    const isAlike =
      last >= 0 && this.typeCodes[last] === type.code && this.entities[last] === entity;
    const lastGroup = isAlike && this.groups.length > 0 ? this.groups[0][last] : 0;
    const isRegrouped = lastGroup !== group;
    if (isRegrouped && lastGroup !== 0 && group !== 0 && this.repeatsLast(type, values, nodesAt)) {
      const free = this.groups.findIndex((groups) => groups[last] === 0);
      this.groupsOfRank(free < 0 ? this.groups.length : free)?.fill(group, last, last + 1);
      // Gmsh's data refers to the last of the repeats.
      this.batchTags[last] = values[tagAt];
      return;
    }
    if (!isAlike || isRegrouped) this.noteEntity(type, entity, group);
    this.makeRoom(type);
    this.entities[this.count] = entity;
    if (group !== 0) (this.groups[0] ??= new Int32Array(PAGE_ROWS))[this.count] = group;
    this.push(type, values, tagAt, nodesAt);
  }

  /** Hands what is left to the builder, once all nodes are known. */
  async finish(): Promise<void> {
    this.flush();
    const { unresolved, nodeTags, builder } = this;
    const requests = mapPages(unresolved, (batch) => batch.indices as Float64Array);
    let next = 0;
    for await (const places of nodeTags.placesOf(requests)) {
      const batch = unresolved.get(next++);
      const missing = places.indexOf(NONE);
      if (missing >= 0) {
        const fault = `an element uses node ${batch.indices[missing]}, which is not among the nodes`;
        throw new MeshpipeError('input', `${fault}; correct it or export the file again`);
      }
      builder.addCells({ ...batch, indices: narrowIndices(places, nodeTags.count) });
    }
    unresolved.dispose();
  }

  private push({ code, order }: ElementType, values: Float64Array, tagAt: number, nodesAt: number) {
    const { nodes } = this;
    const cell = this.count++;
    const start = this.offsets[cell];
    for (let k = 0; k < order.length; k++) nodes[start + k] = values[nodesAt + order[k]];
    this.offsets[cell + 1] = start + order.length;
    this.typeCodes[cell] = code;
    this.batchTags[cell] = values[tagAt];
  }

  private repeatsLast({ order }: ElementType, values: Float64Array, nodesAt: number): boolean {
    const start = this.offsets[this.count - 1];
    for (let k = 0; k < order.length; k++) {
      if (this.nodes[start + k] !== values[nodesAt + order[k]]) return false;
    }
    return true;
  }

  private groupsOfRank(rank: number): Int32Array | undefined {
    if (rank < MOST_GROUPS) return (this.groups[rank] ??= new Int32Array(PAGE_ROWS));
    this.hasLostGroups = true;
    return undefined;
  }

  private noteEntity({ dimension }: ElementType, entity: number, group: number): void {
    if (this.hasFinerEntities) return;
    const key = keyInDimension(dimension, group);
    const known = this.entityOfGroup.get(key) ?? entity;
    this.hasFinerEntities = known !== entity || this.entityOfGroup.size === MOST_ENTITIES;
    this.entityOfGroup.set(key, entity);
  }

  /** Tells how many elements of this type now fit, which is at least one. */
  private makeRoom(type: ElementType): number {
    const nodeRoom = Math.floor((BATCH_NODES - this.offsets[this.count]) / type.order.length);
    const room = Math.min(PAGE_ROWS - this.count, nodeRoom);
    if (room > 0) return room;
    this.flush();
    return this.makeRoom(type);
  }

  private flush(): void {
    const { count, nodeTags } = this;
    if (count === 0) return;
    const column = (name: string, all: Int32Array) =>
      createAttribute(name, 1, all.subarray(0, count));
    const nodes = this.nodes.subarray(0, this.offsets[count]);
    const batch = narrowType<CellBatch>({
      type: 'mixed',
      indices: nodes,
      offsets: this.offsets.subarray(0, count + 1),
      typeCodes: this.typeCodes.subarray(0, count),
      cellAttributes: [
        ...this.groups.map((groups, rank) => column(groupAttribute(rank), groups)),
        column(ENTITY, this.entities),
      ],
      cornerAttributes: [],
    });
    const indices = this.indices.subarray(0, nodes.length);
    const isDirect = nodeTags.isConsecutive && this.unresolved.length === 0;
    if (isDirect && writeIndices(nodes, nodeTags.first, nodeTags.count, indices)) {
      this.builder.addCells({ ...batch, indices });
    } else {
      this.unresolved.push(batch);
    }
    this.tags.add(this.batchTags.subarray(0, count));
    for (const groups of this.groups) groups.fill(0);
    this.count = 0;
  }
}
