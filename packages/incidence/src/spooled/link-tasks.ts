import {
  blockLength,
  concatArrays,
  concatCells,
  eachGroup,
  gatherRows,
} from '@meshpipe/core/internal';
import { defineTask, deliver, unpackAll, type Packed } from '@meshpipe/stream/internal';
import { linkRows } from '../tables/links.js';
import { localEntities, type EntityQuery } from '../tables/local-entities.js';
import {
  asPolygons,
  keysOf,
  numberRows,
  selectRows,
  spreadOverRows,
  type Keys,
} from '../tables/rows.js';

export interface LinkQuery extends EntityQuery {
  /** The part of each cell. Default: 0. */
  readonly parts?: Uint32Array;
}

/** Some of the distinct entities of a page, each with the first slot that it has there. */
export interface Question {
  readonly page: number;
  readonly keys: Keys;
  readonly slots: Uint32Array;
  readonly parts: Uint32Array;
}

/** For each of `slots`, its links as in `RowLinks`, over the slots of all pages. */
export interface Answer {
  readonly slots: Uint32Array;
  readonly own: Float64Array;
  readonly other: Float64Array;
  readonly otherParts: Uint32Array;
}

/** Vertices go to the buckets in runs, so that a page of a coherent mesh asks only a few. */
const RUN_VERTICES = 1024;
/** A cell's slots, their keys and their table, against its corners. */
const ASKING_EXPANSION = 28;
const ANSWERING_EXPANSION = 6;

export const askForLinks = defineTask(
  import.meta.url,
  'askForLinks',
  ({ query, page, bucketCount }: { query: LinkQuery; page: number; bucketCount: number }) => {
    const { starts, rows } = localEntities(query);
    const parts = spreadOverRows(query.parts ?? new Uint32Array(blockLength(query.cells)), starts);
    const keys = keysOf(rows);
    const { numbers, firsts } = numberRows(keys, parts);
    const bucketOf = firsts.map(
      (slot) => Math.floor(keys.indices[keys.offsets[slot]] / RUN_VERTICES) % bucketCount,
    );
    const questions = Array.from(eachGroup(bucketOf, bucketCount), ([bucket, members]) => {
      const slots = gatherRows(firsts, 1, members);
      const asked = { keys: selectRows(keys, slots), parts: gatherRows(parts, 1, slots) };
      return deliver<Question>(bucket, { page, slots, ...asked });
    });
    const slots = { starts, parts: query.parts, firstInPage: gatherRows(firsts, 1, numbers) };
    return { questions, slots };
  },
  (_, bytes) => ASKING_EXPANSION * bytes,
);

export const answerLinks = defineTask(
  import.meta.url,
  'answerLinks',
  ({ packed, firstSlots }: { packed: Packed<Question>; firstSlots: Float64Array }) => {
    const questions = unpackAll(packed);
    const keys = concatCells(questions.map((question) => asPolygons(question.keys)));
    const parts = concatArrays(questions.map((question) => question.parts));
    const slotOf = concatArrays(
      questions.map(({ page, slots }) =>
        new Float64Array(slots).map((slot) => firstSlots[page] + slot),
      ),
    );
    const links = linkRows(keys, parts);
    let end = 0;
    return questions.map(({ page, slots }) => {
      const start = end;
      end += slots.length;
      const other = links.other.subarray(start, end);
      return deliver<Answer>(page, {
        slots,
        own: gatherRows(slotOf, 1, links.own.subarray(start, end)),
        other: gatherRows(slotOf, 1, other),
        otherParts: gatherRows(parts, 1, other),
      });
    });
  },
  (_, bytes) => ANSWERING_EXPANSION * bytes,
);
