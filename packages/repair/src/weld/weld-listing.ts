// A weld in fixed memory, for vertices in any order:
//  1. each page of a soup's vertices is welded alone, which leaves about a fifth of them;
//  2. those candidates are hashed into buckets, where equal ones meet;
//  3. with a tolerance, what is left is hashed again by place, so that near ones meet;
//  4. the cells look up their new vertices.
import {
  findAttribute,
  resolveLength,
  type AttributeSpec,
  type CellBatch,
  type TypedArray,
  type Vertices,
} from '@meshpipe/core/internal';
import {
  ListingBuilder,
  Shelf,
  attributeTable,
  lookUp,
  mapPages,
  runTasksBorrowing,
  type Column,
  type Job,
  type Listing,
  type Pages,
  type Table,
} from '@meshpipe/stream/internal';
import { findCandidates } from './candidates.js';
import { renameCorners } from './rename-corners.js';
import { compose, indexPages, renumberVertices, survivorsOf } from './renumber.js';
import { haveEqualValues, type WeldOptions } from './weld-mesh.js';
import { dropCollapsedCells } from './weld-tasks.js';

export interface WeldListingOptions extends WeldOptions {
  /** Whether the corners and cells that collapse are dropped. Default: false. */
  readonly dropDegenerate?: boolean;
}

export interface WeldReport {
  /** In model units. */
  readonly tolerance: number;
  readonly verticesBefore: number;
  readonly verticesAfter: number;
  readonly cellsBefore: number;
  readonly cellsAfter: number;
  /** The vertex attributes that are now on the corners. */
  readonly movedAttributes: readonly string[];
}

async function listVertices(job: Job, pages: AsyncIterable<Vertices>): Promise<Listing> {
  const builder = new ListingBuilder(job);
  for await (const page of pages) builder.addVertices(page);
  return builder.finish();
}

async function weldCandidates(job: Job, candidates: Listing, tolerance: number): Promise<Column> {
  const equal = await renumberVertices(job, candidates, { match: 'equal', tolerance });
  if (tolerance === 0) return equal;
  const distinct = await listVertices(job, survivorsOf(job, candidates, equal));
  const near = await renumberVertices(job, distinct, { match: 'near', tolerance });
  distinct.dispose();
  return compose(job, equal, near);
}

/** The attributes in which some vertex differs from its survivor. */
async function findDisagreements(
  job: Job,
  source: Listing,
  survivors: Listing,
  numbers: Table,
): Promise<AttributeSpec[]> {
  const disagreeing: AttributeSpec[] = [];
  for (const spec of source.attributes.vertex) {
    const own = attributeTable(source, spec);
    let agrees = true;
    let page = 0;
    for await (const values of lookUp(job, attributeTable(survivors, spec), indexPages(numbers))) {
      agrees &&= haveEqualValues(values, own.page(page++));
    }
    if (!agrees) disagreeing.push(spec);
  }
  return disagreeing;
}

/** Those of the attributes that the corners can take. It warns of the others. */
function movableAttributes(job: Job, source: Listing, specs: AttributeSpec[]): AttributeSpec[] {
  return specs.filter(({ name }) => {
    if (source.cellCount > 0 && !findAttribute(source.attributes.corner, name)) return true;
    job.warn(`welded vertices differ in ${JSON.stringify(name)}; each keeps the first one's value`);
    return false;
  });
}

/** The source's cells, with the values of some vertex attributes on their corners. */
async function withCornerValues(
  job: Job,
  source: Listing,
  specs: readonly AttributeSpec[],
): Promise<Pages<CellBatch>> {
  const corners = mapPages(source.cellPages, (cells) => cells.indices);
  let pages = source.cellPages;
  for (const spec of specs) {
    const shelf = new Shelf<TypedArray>(job);
    for await (const values of lookUp(job, attributeTable(source, spec), corners)) {
      shelf.push(values);
    }
    const { name, size, blend } = spec;
    pages = mapPages(pages, (cells, index) => {
      const attribute = { name, size, blend, values: shelf.get(index) };
      return { ...cells, cornerAttributes: [...cells.cornerAttributes, attribute] };
    });
  }
  return pages;
}

/** The listing welded as by `weldMesh`, in its order. It consumes the listing. */
export async function weldListing(
  job: Job,
  source: Listing,
  options: WeldListingOptions = {},
): Promise<{ listing: Listing; report: WeldReport }> {
  const tolerance = resolveLength(options.tolerance ?? 0, source.bounds);
  const candidates = await findCandidates(job, source, tolerance);
  const ofCandidate = await weldCandidates(job, candidates.listing, tolerance);
  const numbers = candidates.spread(ofCandidate);
  const survivors = () => survivorsOf(job, candidates.listing, ofCandidate);

  let moved: AttributeSpec[] = [];
  if (source.attributes.vertex.length > 0) {
    const listed = await listVertices(job, survivors());
    moved = movableAttributes(job, source, await findDisagreements(job, source, listed, numbers));
    listed.dispose();
  }

  const builder = new ListingBuilder(job);
  for await (const page of survivors()) {
    const vertexAttributes = page.vertexAttributes.filter((one) => !findAttribute(moved, one.name));
    builder.addVertices({ ...page, vertexAttributes });
  }
  candidates.freeListing();
  const cellPages = await withCornerValues(job, source, moved);
  const renamed = renameCorners(
    job,
    cellPages,
    numbers,
    job.phase('welding', 'cells', source.cellCount),
  );
  const kept = options.dropDegenerate
    ? runTasksBorrowing(job, dropCollapsedCells, renamed)
    : renamed;
  for await (const cells of kept) builder.addCells(cells);
  for (const store of [source, candidates, ofCandidate]) store.dispose();

  const listing = source.vertexCount > 0 ? builder.finish(source.metadata) : source;
  const report = {
    tolerance,
    verticesBefore: source.vertexCount,
    verticesAfter: listing.vertexCount,
    cellsBefore: source.cellCount,
    cellsAfter: listing.cellCount,
    movedAttributes: moved.map(({ name }) => name),
  };
  return { listing, report };
}
