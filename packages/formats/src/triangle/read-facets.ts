// The facets of TetGen's .poly. Each is a set of polygons in one plane, with points in its holes.
import { Growable, createAttribute, faceCode, narrowType } from '@meshpipe/core/internal';
import type { CellBatch } from '@meshpipe/core/internal';
import { PAGE_ROWS, Shelf, joinRows, positionTable } from '@meshpipe/stream/internal';
import { ListingBuilder, eachPage } from '@meshpipe/stream/internal';
import { isIndexBelow, narrowIndices } from '../faces.js';
import { NOT_FINITE, indexOutOfRange } from '../io/failures.js';
import { isInt32, notALabel } from '../number-table.js';
import type { Lists } from './lists.js';
import { cellsOfFacet, type Facet } from './nesting.js';
import type { Nodes } from './read-node.js';

const MOST_POLYGONS = 4096;
const MOST_CORNERS = 2 ** 18;

/** Facets as the file lists them. */
interface FacetPage {
  /** The counts of polygons and holes, and the marker, of each facet. */
  readonly heads: Int32Array;
  /** Where the corners of each polygon start, and where the last one's end. */
  readonly offsets: Uint32Array;
  readonly indices: Float64Array;
  readonly holes: Float64Array;
}

class FacetCollector {
  readonly heads = new Growable(new Int32Array(0));
  readonly offsets = new Growable(new Uint32Array(0));
  readonly indices = new Growable(new Float64Array(0));
  readonly holes = new Growable(new Float64Array(0));
  private readonly lists: Lists;
  private readonly nodes: Nodes;

  constructor(lists: Lists, nodes: Nodes) {
    this.lists = lists;
    this.nodes = nodes;
    this.offsets.push(0);
  }

  get isFull(): boolean {
    return this.heads.length + this.indices.length + this.holes.length >= PAGE_ROWS;
  }

  async readFacet(hasMarkers: boolean): Promise<void> {
    const { lists } = this;
    const head = await lists.row('the last facet');
    const [polygons, holes = 0, marker = 0] = head;
    const isCount = (count: number): boolean => isIndexBelow(count, MOST_POLYGONS + 1);
    if (head.length > 3 || !isCount(polygons) || !isCount(holes)) {
      const fault = `a facet starts with its counts of polygons and holes, up to ${MOST_POLYGONS}`;
      throw lists.fault(`${fault}; correct that line`);
    }
    if (!isInt32(marker)) throw lists.fault(notALabel(marker));
    this.heads.append([polygons, holes, hasMarkers ? marker : 0]);
    const limit = this.indices.length + MOST_CORNERS;
    for (let polygon = 0; polygon < polygons; polygon++) await this.readPolygon(limit);
    for (let hole = 0; hole < holes; hole++) {
      const point = (await lists.row('the last hole of a facet')).subarray(1);
      if (point.length !== 3) throw lists.fault('a hole needs 4 numbers; correct that line');
      if (!point.every(Number.isFinite)) throw lists.fault(NOT_FINITE);
      this.holes.append(point);
    }
  }

  page(): FacetPage {
    const { heads, offsets, indices, holes } = this;
    return {
      heads: heads.view(),
      offsets: offsets.view(),
      indices: indices.view(),
      holes: holes.view(),
    };
  }

  /** Its corners may go on over several lines. */
  private async readPolygon(limit: number): Promise<void> {
    const { lists, indices } = this;
    const first = await lists.row('the last polygon of a facet');
    const end = indices.length + first[0];
    if (!isInt32(first[0]) || first[0] < 1 || end > limit) {
      const fault = `a polygon needs a corner, and a facet has at most ${MOST_CORNERS}`;
      throw lists.fault(`${fault}; correct that line`);
    }
    this.addCorners(first.subarray(1));
    while (indices.length < end) this.addCorners(await lists.row('the last corner of a polygon'));
    if (indices.length > end) {
      throw lists.fault('a polygon has more corners than its count; correct that line');
    }
    this.offsets.push(end);
  }

  private addCorners(numbers: Float64Array): void {
    const { first, count } = this.nodes;
    for (const number of numbers) {
      if (!isIndexBelow(number - first, count)) {
        throw this.lists.fault(indexOutOfRange(number, count, first));
      }
      this.indices.push(number - first);
    }
  }
}

/** @param points The position of each corner. @returns Also how many hole points lay in no ring. */
function cellsOfPage(page: FacetPage, points: Float64Array, vertexCount: number) {
  const { heads } = page;
  const [indices, offsets, loopStarts, labels]: number[][] = [[], [0], [], []];
  let strayHoles = 0;
  for (let at = 0, polygon = 0, hole = 0; at < heads.length; at += 3) {
    const facet: Facet = {
      offsets: page.offsets.subarray(polygon, (polygon += heads[at]) + 1),
      holes: page.holes.subarray(hole, (hole += 3 * heads[at + 1])),
      points,
    };
    const nested = cellsOfFacet(facet);
    strayHoles += nested.strayHoles;
    for (const rings of nested.cells) {
      for (const [rank, corners] of rings.entries()) {
        for (const [k, corner] of corners.entries()) {
          indices.push(page.indices[corner]);
          loopStarts.push(rank > 0 && k === 0 ? 1 : 0);
        }
      }
      offsets.push(indices.length);
      labels.push(heads[at + 2]);
    }
  }
  const cells = narrowType<CellBatch>({
    type: 'mixed',
    indices: narrowIndices(Float64Array.from(indices), vertexCount),
    offsets: Uint32Array.from(offsets),
    loopStarts: loopStarts.includes(1) ? Uint8Array.from(loopStarts) : undefined,
    // A cell with an inner ring has at least six corners, and so is a polygon.
    typeCodes: Uint8Array.from(labels, (_, cell) => faceCode(offsets[cell + 1] - offsets[cell])),
    cellAttributes: labels.some(Boolean)
      ? [createAttribute('label', 1, Int32Array.from(labels))]
      : [],
    cornerAttributes: [],
  });
  return { cells, strayHoles };
}

async function readPages(lists: Lists, nodes: Nodes): Promise<Shelf<FacetPage>> {
  const [count, markers = 0] = await lists.counts('facets', 2);
  const pages = new Shelf<FacetPage>(lists.job);
  for (let left = count; left > 0;) {
    const collector = new FacetCollector(lists, nodes);
    for (; left > 0 && !collector.isFull; left--) await collector.readFacet(markers > 0);
    pages.push(collector.page());
  }
  return pages;
}

/** Gives a builder with the vertices of `vertices`, which it consumes, and the facets. */
export async function readFacets(
  lists: Lists,
  vertices: ListingBuilder,
  nodes: Nodes,
): Promise<ListingBuilder> {
  const { job } = lists;
  const pages = await readPages(lists, nodes);
  const points = vertices.finish();
  const builder = new ListingBuilder(job);
  for (const page of eachPage(points.vertexPages)) {
    builder.addVertices(page);
    await job.checkpoint();
  }
  let strayHoles = 0;
  const joined = joinRows(job, positionTable(points), pages, ({ indices }) => indices);
  for await (const [page, corners] of joined) {
    const made = cellsOfPage(page, corners as Float64Array, nodes.count);
    builder.addCells(made.cells);
    strayHoles += made.strayHoles;
  }
  if (strayHoles > 0) job.warn(`${strayHoles} holes of facets lie in no polygon and were left out`);
  points.dispose();
  pages.dispose();
  return builder;
}
