import { COUNT_TOO_LOW, faultAt } from '../io/failures.js';
import { columns, isInt32, notALabel, positionsIn, type NumberTable } from '../number-table.js';
import { BinarySource } from './binary-source.js';
import type { Contents, SectionReader, Sections } from './contents.js';
import { elementTypeNumbered, unknownType, type ElementType } from './element-types.js';
import type { Elements } from './elements.js';
import { readCountLine, tables, type Layout, type Source } from './source.js';

const INTS: Layout = { type: 'int', width: 1 };
const HEAD = 3;
const MOST_TAGS = 4096;

const readNodes: SectionReader = async (source, { job, builder, nodeTags }) => {
  const layout: Layout = { firstType: 'int', type: 'double', width: 4 };
  for await (const table of tables(source, layout, await readCountLine(source))) {
    nodeTags.add(columns(table.values, table.width, 0, 1));
    builder.addVertices({ positions: positionsIn(table, 1, 3), vertexAttributes: [] });
    await job.checkpoint();
  }
};

/**
 * In text, an element is its tag, type, count of tags, tags and nodes. In binary, a head with the
 * type, a count of elements and their count of tags comes before elements that lack those two.
 */
class ElementWalker {
  /** The elements that the section still has. */
  left: number;
  /** The numbers that the next step takes. */
  needed = HEAD;
  private readonly elements: Elements;
  private readonly isBinary: boolean;
  private type: ElementType | undefined;
  private tagCount = 0;
  private leftInRun = 0;

  constructor(elements: Elements, count: number, isBinary: boolean) {
    this.elements = elements;
    this.left = count;
    this.isBinary = isBinary;
  }

  /** Tells how many numbers it consumed. */
  walk(table: NumberTable): number {
    let at = 0;
    while (this.left > 0 && at + this.needed <= table.values.length) {
      at += this.type ? this.readElement(this.type, table, at) : this.readHead(table, at);
    }
    return at;
  }

  private readHead({ values, place }: NumberTable, at: number): number {
    const { isBinary } = this;
    const number = values[isBinary ? at : at + 1];
    const type = elementTypeNumbered(number);
    if (!type) throw faultAt(place(at), unknownType(number));
    const tagCount = values[at + 2];
    if (!(isInt32(tagCount) && tagCount >= 0 && tagCount <= MOST_TAGS)) {
      throw faultAt(place(at), `an element cannot have ${tagCount} tags; export the file again`);
    }
    this.leftInRun = isBinary ? values[at + 1] : 1;
    if (this.leftInRun < 0 || this.leftInRun > this.left) {
      throw faultAt(place(at), `more elements follow than were declared, so ${COUNT_TOO_LOW}`);
    }
    if (this.leftInRun > 0) {
      this.type = type;
      this.tagCount = tagCount;
      this.needed = (isBinary ? 1 : HEAD) + tagCount + type.order.length;
    }
    return isBinary ? HEAD : 0;
  }

  private readElement(type: ElementType, { values, place }: NumberTable, at: number): number {
    const { needed, tagCount } = this;
    const nodesAt = at + needed - type.order.length;
    const group = tagCount > 0 ? Math.abs(values[nodesAt - tagCount]) : 0;
    const entity = tagCount > 1 ? values[nodesAt - tagCount + 1] : 0;
    if (!isInt32(group)) throw faultAt(place(at), notALabel(group));
    if (!isInt32(entity)) throw faultAt(place(at), notALabel(entity));
    this.elements.addOne(type, entity, group, values, at, nodesAt);
    this.left--;
    if (--this.leftInRun === 0) {
      this.type = undefined;
      this.needed = HEAD;
    }
    return needed;
  }
}

async function readElements(source: Source, { job, elements }: Contents): Promise<void> {
  const count = await readCountLine(source);
  const walker = new ElementWalker(elements, count, source instanceof BinarySource);
  while (walker.left > 0) {
    source.skip(INTS, walker.walk(await source.peek(INTS, walker.needed, Infinity)));
    await job.checkpoint();
  }
}

function refuseParametricNodes(source: Source): never {
  const advice = 'save it as version 4.1, or without parametric coordinates';
  throw faultAt(source.place(), `$ParametricNodes is not read; ${advice}`);
}

export const VERSION_2: Sections = new Map([
  ['nodes', readNodes],
  ['elements', readElements],
  ['parametricnodes', refuseParametricNodes],
]);
