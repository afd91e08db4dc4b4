// What `Incidence` is to a mesh in memory, for a listing of any size. The numbers are the same.
import {
  NONE,
  blockLength,
  convertArray,
  dimensionOf,
  findAttribute,
  numberRange,
  type CellBatch,
} from '@meshpipe/core/internal';
import {
  Shelf,
  eachPage,
  joinRows,
  mapPages,
  typesOf,
  type Indices,
  type Job,
  type Listing,
  type Pages,
} from '@meshpipe/stream/internal';
import { firstSlotsIn, linkEntities, numberSlots } from '../spooled/links.js';
import { SpooledRelation, intersectSpooled, transposeSpooled } from '../spooled/relations.js';
import { cellSlicesOf } from '../spooled/slices.js';
import { cellsOfDimension } from '../tables/cell-sequence.js';
import { facesAsCells, sharedDimension } from '../tables/incidence.js';
import { localEntities } from '../tables/local-entities.js';
import { topDimension, type Ordering } from '../tables/reference-cells.js';
import { selectRows } from '../tables/rows.js';
import { dimensionsIn } from './options.js';

/** For some cells of one dimension: the entity that each is, or NONE, and its label. */
export interface Markers {
  readonly entities: Float64Array;
  readonly labels: Float64Array;
}

export class SpooledIncidence {
  readonly listing: Listing;
  readonly dimension: number;
  readonly ordering: Ordering;
  /** By dimension. */
  readonly markers = new Map<number, Shelf<Markers>>();
  private readonly job: Job;
  private readonly relations = new Map<string, SpooledRelation>();

  constructor(job: Job, listing: Listing, ordering: Ordering) {
    this.job = job;
    this.listing = listing;
    this.dimension = topDimension(typesOf(listing));
    this.ordering = ordering;
  }

  /** Numbers the entities. @param names The relations that will be asked for. */
  async build(names: readonly string[]): Promise<void> {
    const wantsFaceEdges = names.includes('2-1') || names.includes('1-2');
    await this.listVertices();
    if (this.dimension === 3) await this.numberEntities(2);
    const faces = this.dimension === 3 && wantsFaceEdges ? this.stored(2, 0) : undefined;
    if (this.dimension >= 2) await this.numberEntities(1, faces);
  }

  count(dimension: number): number {
    return dimension === 0 ? this.listing.vertexCount : this.stored(dimension, 0).rowCount;
  }

  async named(name: string): Promise<SpooledRelation> {
    const top = this.dimension;
    if (name === 'facet-neighbors') return this.neighbors(top, Math.max(0, top - 1));
    if (name === 'edge-neighbors') return this.neighbors(0, Math.min(1, top));
    const [from, to] = dimensionsIn(name);
    if (from === to) return this.neighbors(from, sharedDimension(from, top));
    return this.relation(from, to);
  }

  private async relation(from: number, to: number): Promise<SpooledRelation> {
    const name = `${from}-${to}`;
    if (from < to && !this.relations.has(name)) {
      const downward = this.stored(to, from);
      this.relations.set(name, await transposeSpooled(this.job, downward, this.count(from)));
    }
    return this.stored(from, to);
  }

  private async neighbors(dimension: number, shared: number): Promise<SpooledRelation> {
    return intersectSpooled(
      this.job,
      await this.relation(shared, dimension),
      this.count(dimension),
    );
  }

  /** Empty until something is added to it. */
  private stored(from: number, to: number): SpooledRelation {
    const name = `${from}-${to}`;
    let relation = this.relations.get(name);
    if (!relation) this.relations.set(name, (relation = new SpooledRelation(this.job)));
    return relation;
  }

  private cellsOf(dimension: number): Pages<CellBatch> {
    const slices = mapPages(cellSlicesOf(this.listing), (all) => cellsOfDimension(all, dimension));
    const hasAny = typesOf(this.listing).some((type) => dimensionOf(type) === dimension);
    return hasAny ? slices : { ...slices, length: 0 };
  }

  private mark(dimension: number, cells: CellBatch, entities: Float64Array): void {
    if (entities.length === 0) return;
    const label = findAttribute(cells.cellAttributes, 'label');
    if (label?.size !== 1 && dimension === this.dimension) return;
    const values = label?.size === 1 ? label.values : new Float64Array(entities.length);
    const shelf = this.markers.get(dimension) ?? new Shelf<Markers>(this.job);
    shelf.push({ entities, labels: convertArray(values, 'float64') as Float64Array });
    this.markers.set(dimension, shelf);
  }

  private async listVertices(): Promise<void> {
    const { dimension: top, ordering } = this;
    for (const cells of eachPage(this.cellsOf(0))) {
      this.mark(0, cells, new Float64Array(cells.indices));
      await this.job.checkpoint();
    }
    if (top === 0) return;
    const relation = this.stored(top, 0);
    for (const cells of eachPage(this.cellsOf(top))) {
      this.mark(top, cells, numberRange(relation.rowCount, relation.rowCount + blockLength(cells)));
      const { starts, rows } = localEntities({ cells, dimension: 0, ordering });
      relation.add({ offsets: starts, indices: rows.indices });
      await this.job.checkpoint();
    }
  }

  /** Faces and marked cells are asked about after the cells, and so get the cells' numbers. */
  private async numberEntities(
    dimension: number,
    faces = new SpooledRelation(this.job),
  ): Promise<void> {
    const { job, ordering } = this;
    const cellPages = this.cellsOf(this.dimension);
    const facePages = mapPages(faces.blocks, (rows) => facesAsCells(rows, ordering));
    const markPages = this.cellsOf(dimension);
    function* queries() {
      for (const pages of [cellPages, facePages, markPages]) {
        for (const cells of eachPage(pages)) yield { cells, dimension, ordering };
      }
    }
    const corners = this.listing.cornerCount + faces.indexCount;
    const links = await linkEntities(job, queries(), corners);
    const table = await numberSlots(job, links);
    const entities = this.stored(dimension, 0);
    const firstMarkPage = cellPages.length + facePages.length;
    let page = 0;
    for await (const [slots, found] of joinRows(job, table, links, ({ own }) => own)) {
      const numbers = found as Indices;
      if (page < cellPages.length) {
        const { rows } = localEntities({ cells: cellPages.get(page), dimension, ordering });
        entities.add(selectRows(rows, firstSlotsIn(slots)));
        this.stored(this.dimension, dimension).add({ offsets: slots.starts, indices: numbers });
      } else if (page < firstMarkPage) {
        this.stored(2, 1).add({ offsets: slots.starts, indices: numbers });
      } else {
        const marked = Float64Array.from(numbers, (entity) =>
          entity < entities.rowCount ? entity : NONE,
        );
        this.mark(dimension, markPages.get(page - firstMarkPage), marked);
      }
      page++;
    }
    links.dispose();
    table.dispose();
  }
}
