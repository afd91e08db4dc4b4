// The first step of an out-of-core weld. See weld-listing.ts.
import { allocate, countVertices, type TypedArray } from '@meshpipe/core/internal';
import {
  ListingBuilder,
  PAGE_ROWS,
  Shelf,
  eachPage,
  runTasksBorrowing,
  type Column,
  type Job,
  type Listing,
  type Table,
} from '@meshpipe/stream/internal';
import { weldPage } from './weld-tasks.js';

/** Vertices that serve this many corners each are mostly welded already. */
const CORNERS_PER_SHARED_VERTEX = 3;

/** The vertices that must be compared across pages. Each vertex of the source equals one. */
export interface Candidates {
  readonly listing: Listing;
  /** From a number for each candidate, that of each vertex of the source. */
  spread(numbers: Column): Table;
  /** `spread` still works afterwards. */
  freeListing(): void;
  dispose(): void;
}

/**
 * The pages are made on demand, to spare the spool.
 * @param starts For each page of the source, the first of its candidates; then their count.
 * @param ofPage For each vertex of a page, its candidate among those of the page.
 */
function pagesOfNumbers(
  numbers: Column,
  starts: readonly number[],
  ofPage: Shelf<Uint16Array>,
): Table['page'] {
  // Many pages have their candidates in one stretch, so the last stretch is remembered.
  let held = { first: 0, values: allocate(numbers.type, 0) };
  return (index: number): TypedArray => {
    const [start, end] = [starts[index], starts[index + 1]];
    if (start < held.first || end > held.first + held.values.length) {
      const values = numbers.slice(start, Math.min(numbers.rows, start + 4 * PAGE_ROWS));
      held = { first: start, values };
    }
    const ofCandidate = held.values.subarray(start - held.first);
    const candidates = ofPage.get(index);
    const values = allocate(numbers.type, candidates.length);
    for (let row = 0; row < values.length; row++) values[row] = ofCandidate[candidates[row]];
    return values;
  };
}

async function weldPages(job: Job, source: Listing, tolerance: number): Promise<Candidates> {
  const advance = job.phase('welding', 'vertices', source.vertexCount);
  function* inputs() {
    for (const vertices of eachPage(source.vertexPages)) {
      yield { vertices, tolerance };
      advance(countVertices(vertices));
    }
  }
  const builder = new ListingBuilder(job);
  const ofPage = new Shelf<Uint16Array>(job);
  const starts = [0];
  for await (const { numbers, survivors } of runTasksBorrowing(job, weldPage, inputs())) {
    ofPage.pushPacked(numbers);
    builder.addVertices(survivors);
    starts.push(builder.vertexCount);
  }
  const listing = builder.finish();
  return {
    listing,
    spread: (numbers) => ({
      rows: source.vertexCount,
      size: 1,
      type: numbers.type,
      page: pagesOfNumbers(numbers, starts, ofPage),
    }),
    freeListing: () => listing.dispose(),
    dispose: () => ofPage.dispose(),
  };
}

/** What is left when each page is welded alone, or all the vertices if that would leave most. */
export async function findCandidates(
  job: Job,
  source: Listing,
  tolerance: number,
): Promise<Candidates> {
  if (source.cornerCount < CORNERS_PER_SHARED_VERTEX * source.vertexCount) {
    return weldPages(job, source, tolerance);
  }
  const keepSource = (): void => undefined;
  return {
    listing: source,
    spread: (numbers) => numbers,
    freeListing: keepSource,
    dispose: keepSource,
  };
}
