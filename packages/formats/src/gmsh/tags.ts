// Gmsh names nodes and elements by tags, which may have gaps and come in any order.
import {
  KeyIndex,
  MeshpipeError,
  NONE,
  concatArrays,
  eachGroup,
  gatherRows,
  hashInteger,
  numberRange,
  range,
  scatterRows,
} from '@meshpipe/core/internal';
import {
  Buckets,
  Column,
  PAGE_ROWS,
  Shelf,
  eachPage,
  pagesFor,
  unpackAll,
} from '@meshpipe/stream/internal';
import type { Job, Pages } from '@meshpipe/stream/internal';

/** Where not all tags fit in memory, about this many are there at a time. */
const PART_TAGS = 2 ** 18;
const BYTES_PER_TAG = 48;
/** So many neighbouring tags share a part, so that a request touches few parts. */
const RUN_TAGS = 1024;

function isCounting(tags: Float64Array, first: number): boolean {
  for (let i = 0; i < tags.length; i++) if (tags[i] !== first + i) return false;
  return true;
}

function partsOf(tags: Float64Array, partCount: number): Uint32Array {
  const parts = new Uint32Array(tags.length);
  for (let i = 0; i < tags.length; i++) {
    parts[i] = hashInteger(Math.floor(tags[i] / RUN_TAGS)) % partCount;
  }
  return parts;
}

/** @param places The place of each key of the index. Default: its own number. */
function findAll(index: KeyIndex, tags: Float64Array, places?: Float64Array): Float64Array {
  const found = new Float64Array(tags.length);
  for (let i = 0; i < tags.length; i++) {
    const at = index.find(tags[i]);
    found[i] = places && at !== NONE ? places[at] : at;
  }
  return found;
}

function subtract(tags: Float64Array, first: number, count: number): Float64Array {
  const found = new Float64Array(tags.length);
  for (let i = 0; i < tags.length; i++) {
    const place = tags[i] - first;
    found[i] = place >= 0 && place < count && Math.floor(place) === place ? place : NONE;
  }
  return found;
}

/** Any number of tags, in the order of the file. While they count up by one, none is stored. */
export class TagList {
  count = 0;
  first = 0;
  private readonly job: Job;
  private readonly owner: string;
  private column: Column | undefined;

  /** @param owner What has the tags, as in "nodes". */
  constructor(job: Job, owner: string) {
    this.job = job;
    this.owner = owner;
  }

  get isConsecutive(): boolean {
    return !this.column;
  }

  add(tags: Float64Array): void {
    if (this.count === 0 && Number.isSafeInteger(tags[0])) this.first = tags[0];
    if (!this.column && !isCounting(tags, this.first + this.count)) {
      const column = new Column(this.job, 'float64');
      for (let page = 0; page < pagesFor(this.count); page++) column.append(this.page(page));
      this.column = column;
    }
    const wrong = this.column && tags.find((tag) => !Number.isSafeInteger(tag));
    if (wrong !== undefined) throw this.fault(`one of the ${this.owner} has the tag ${wrong}`);
    this.column?.append(tags);
    this.count += tags.length;
  }

  slice(start: number, end: number): Float64Array {
    const stored = this.column?.slice(start, end) as Float64Array | undefined;
    return stored ?? numberRange(this.first + start, this.first + end);
  }

  page(index: number): Float64Array {
    return this.slice(index * PAGE_ROWS, Math.min(this.count, (index + 1) * PAGE_ROWS));
  }

  /** For each request in turn, the place of each of its tags in this list, or NONE. */
  async *placesOf(requests: Pages<Float64Array>): AsyncGenerator<Float64Array> {
    const { job, first, count } = this;
    const bytes = this.column ? count * BYTES_PER_TAG : 0;
    if (this.column && bytes > job.engine.budget.available / 2) return yield* this.join(requests);
    const release = job.reserve(bytes, 'the tags');
    const index = this.column && this.indexOf(this.slice(0, count));
    for (const tags of eachPage(requests)) {
      await job.checkpoint();
      yield index ? findAll(index, tags) : subtract(tags, first, count);
    }
    release();
  }

  dispose(): void {
    this.column?.dispose();
  }

  /** A hash join: tags and questions are dealt into parts, and each part is answered in memory. */
  private async *join(requests: Pages<Float64Array>): AsyncGenerator<Float64Array, void> {
    const { job } = this;
    const partCount = Math.ceil(this.count / PART_TAGS);
    const split = (tags: Float64Array) => eachGroup(partsOf(tags, partCount), partCount);
    const entries = new Buckets<{ tags: Float64Array; places: Float64Array }>(job);
    for (let page = 0; page < pagesFor(this.count); page++) {
      await job.checkpoint();
      const tags = this.page(page);
      for (const [part, members] of split(tags)) {
        const places = Float64Array.from(members).map((row) => page * PAGE_ROWS + row);
        entries.add(part, { tags: gatherRows(tags, 1, members), places });
      }
    }
    // A bucket is read whole, and a part's questions have no bound, so they go on a shelf.
    const questions = new Shelf<{ request: number; tags: Float64Array }>(job);
    const questionsOfPart = new Buckets<number>(job);
    for (let request = 0; request < requests.length; request++) {
      await job.checkpoint();
      const tags = requests.get(request);
      for (const [part, members] of split(tags)) {
        questionsOfPart.add(part, questions.length);
        questions.push({ request, tags: gatherRows(tags, 1, members) });
      }
    }

    const answers = new Buckets<Float64Array>(job);
    const release = job.reserve(Math.min(this.count, PART_TAGS) * BYTES_PER_TAG, 'the tags');
    for (let part = 0; part < partCount; part++) {
      const pieces = unpackAll(entries.read(part));
      const none = new Float64Array(0);
      const index = this.indexOf(concatArrays([none, ...pieces.map(({ tags }) => tags)]));
      const places = concatArrays([none, ...pieces.map((piece) => piece.places)]);
      for (const { request, tags } of questions.borrow(unpackAll(questionsOfPart.read(part)))) {
        await job.checkpoint();
        answers.add(request, findAll(index, tags, places));
      }
    }
    release();
    for (const store of [entries, questions, questionsOfPart]) store.dispose();

    for (const [request, packed] of answers.borrow(range(0, requests.length))) {
      await job.checkpoint();
      const tags = requests.get(request);
      const [answer, pieces] = [new Float64Array(tags.length), unpackAll(packed)];
      let piece = 0;
      for (const [, members] of split(tags)) scatterRows(pieces[piece++], 1, members, answer);
      yield answer;
    }
    answers.dispose();
  }

  private indexOf(tags: Float64Array): KeyIndex {
    const index = KeyIndex.of(tags);
    if (index.size === tags.length) return index;
    const repeated = tags.find((tag, place) => index.find(tag) !== place);
    throw this.fault(`two ${this.owner} have the tag ${repeated}`);
  }

  private fault(cause: string): MeshpipeError {
    return new MeshpipeError('input', `${cause}; correct it or export the file again`);
  }
}
