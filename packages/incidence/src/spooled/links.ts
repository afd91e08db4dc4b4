// Finds the copies of each entity in a mesh of any size:
//  1. each page of cells sends its distinct entities to the bucket of their least vertex;
//  2. each bucket links its copies in memory, and answers the pages.
// Buckets get their questions in the order of the pages, so "first" means first in the whole mesh.
import { gatherRows, range, scatterRows, type TypedArray } from '@meshpipe/core/internal';
import {
  Buckets,
  Column,
  Shelf,
  eachPage,
  mapPages,
  runTasksBorrowing,
  unpackAll,
  type Job,
  type Pages,
} from '@meshpipe/stream/internal';
import { longestRow, spreadOverRows } from '../tables/rows.js';
import {
  answerLinks,
  askForLinks,
  type Answer,
  type LinkQuery,
  type Question,
} from './link-tasks.js';

const CORNERS_PER_BUCKET = 2 ** 17;

/** The slots of a page. Slots are numbered through all pages. */
export interface SlotLinks {
  /** Cell `c` has slots `starts[c]` up to `starts[c + 1]` of this page. */
  readonly starts: Uint32Array;
  readonly firstSlot: number;
  readonly parts: Uint32Array;
  /** As in `RowLinks`. */
  readonly own: Float64Array;
  readonly other: Float64Array;
  readonly otherParts: Uint32Array;
}

export interface LinkedPages extends Pages<SlotLinks> {
  readonly slotCount: number;
  /** The most that a cell has. */
  readonly mostSlots: number;
  dispose(): void;
}

interface PageSlots {
  readonly starts: Uint32Array;
  readonly parts?: Uint32Array;
  readonly firstInPage: Uint32Array;
}

function linksOfPage(slots: PageSlots, answers: readonly Answer[], firstSlot: number): SlotLinks {
  const { starts, parts, firstInPage } = slots;
  const { length } = firstInPage;
  function column<T extends TypedArray>(target: T, pick: (answer: Answer) => T): T {
    for (const answer of answers) scatterRows(pick(answer), 1, answer.slots, target);
    return gatherRows(target, 1, firstInPage);
  }
  return {
    starts,
    firstSlot,
    parts: parts ? spreadOverRows(parts, starts) : new Uint32Array(length),
    own: column<Float64Array>(new Float64Array(length), ({ own }) => own),
    other: column<Float64Array>(new Float64Array(length), ({ other }) => other),
    otherParts: column<Uint32Array>(new Uint32Array(length), ({ otherParts }) => otherParts),
  };
}

/** @param cornerCount About that of all the queries. It sizes the buckets, and changes no result. */
export async function linkEntities(
  job: Job,
  queries: Iterable<LinkQuery>,
  cornerCount: number,
): Promise<LinkedPages> {
  const bucketCount = 1 + Math.floor(cornerCount / CORNERS_PER_BUCKET);
  const questions = new Buckets<Question>(job);
  const slotPages = new Shelf<PageSlots>(job);
  const firstSlotOf = [0];
  let mostSlots = 0;
  function* askers() {
    let page = 0;
    for (const query of queries) {
      const cells = { ...query.cells, cellAttributes: [], cornerAttributes: [] };
      yield { query: { ...query, cells }, page: page++, bucketCount };
    }
  }
  const advance = job.phase('matching entities', 'cells');
  for await (const { slots, ...asked } of runTasksBorrowing(job, askForLinks, askers())) {
    questions.addAll(asked.questions);
    firstSlotOf.push(firstSlotOf[slotPages.length] + slots.firstInPage.length);
    slotPages.push(slots);
    mostSlots = Math.max(mostSlots, longestRow(slots.starts));
    advance(slots.starts.length - 1);
  }

  const firstSlots = Float64Array.from(firstSlotOf);
  const answers = new Buckets<Answer>(job);
  function* answerers() {
    for (const [, packed] of questions.borrow(range(0, bucketCount))) {
      if (packed.length > 0) yield { packed, firstSlots };
    }
    questions.dispose();
  }
  for await (const some of runTasksBorrowing(job, answerLinks, answerers())) answers.addAll(some);
  return {
    ...mapPages(slotPages, (slots, page) =>
      linksOfPage(slots, unpackAll(answers.read(page)), firstSlots[page]),
    ),
    slotCount: firstSlots[slotPages.length],
    mostSlots,
    dispose() {
      slotPages.dispose();
      answers.dispose();
    },
  };
}

/** The slots of a page at which an entity first appears in its part. */
export function firstSlotsIn({ own, firstSlot }: SlotLinks): Uint32Array {
  const slots = new Uint32Array(own.length);
  let count = 0;
  for (let slot = 0; slot < own.length; slot++) {
    if (own[slot] === firstSlot + slot) slots[count++] = slot;
  }
  return slots.subarray(0, count);
}

function numberFirsts({ own, firstSlot, parts }: SlotLinks, counts: Float64Array): Float64Array {
  const numbers = new Float64Array(own.length);
  for (let slot = 0; slot < own.length; slot++) {
    if (own[slot] === firstSlot + slot) numbers[slot] = counts[parts[slot]]++;
  }
  return numbers;
}

/** A table to look `own` and `other` up in: the number that an entity has in its part. */
export async function numberSlots(job: Job, links: LinkedPages, parts = 1): Promise<Column> {
  const counts = new Float64Array(parts);
  const table = new Column(job, links.slotCount <= 2 ** 32 ? 'uint32' : 'float64');
  for (const page of eachPage(links)) {
    table.append(numberFirsts(page, counts));
    await job.checkpoint();
  }
  return table;
}
