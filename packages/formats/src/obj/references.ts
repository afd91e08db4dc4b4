import { createAttribute, type Attribute } from '@meshpipe/core/internal';
import { Column, Shelf, lookUp, mapPages, type Job, type Listing } from '@meshpipe/stream/internal';
import type { TypedArray } from '@meshpipe/core';
import { narrowIndices } from '../faces.js';
import { faultAt } from '../io/failures.js';
import {
  attributePages,
  owning,
  somePage,
  valuesNamed,
  withAttribute,
  withoutAttribute,
} from '../listing-views.js';
import type { BlockIndices, Witness } from './index-list.js';
import type { CORNER_TABLES } from './statements.js';

/** Makes the indices of blocks absolute, and checks them against one list of the file. */
export class References {
  private readonly keyword: string;
  private largest: Witness = { index: 0, line: 0 };

  constructor(keyword: string) {
    this.keyword = keyword;
  }

  /** @param rowsBefore The rows that earlier blocks defined. */
  resolve(block: BlockIndices, rowsBefore: number, firstLine: number): Uint32Array | Float64Array {
    const { values, relative, largest, farthest } = block;
    if (rowsBefore + farthest.value < 1) {
      const fault = `the index ${farthest.index} reaches back past the first "${this.keyword}" line`;
      throw faultAt(`line ${firstLine + farthest.line}`, `${fault}; correct it`);
    }
    if (largest.index > this.largest.index)
      this.largest = { ...largest, line: firstLine + largest.line };
    if (values instanceof Uint32Array) return values;
    let limit = largest.index;
    for (let i = 0; i < relative.length; i++)
      limit = Math.max(limit, (values[relative[i]] += rowsBefore));
    return narrowIndices(values, limit);
  }

  /** A face may come before its vertices, so this waits for the end of the file. */
  check(rows: number): void {
    const { index, line } = this.largest;
    if (index <= rows) return;
    const fault = `a corner uses "${this.keyword}" number ${index}, and the file has only ${rows}`;
    throw faultAt(`line ${line}`, `${fault}; correct the index or export the file again`);
  }
}

/** The `vt` or `vn` lines of a file. Until they are attached, corners carry their indices. */
export class CornerTable {
  private readonly job: Job;
  private readonly kind: (typeof CORNER_TABLES)[number];
  private readonly references: References;
  private column: Column | undefined;

  constructor(job: Job, kind: (typeof CORNER_TABLES)[number]) {
    this.job = job;
    this.kind = kind;
    this.references = new References(kind.keyword);
  }

  add(rows: Float64Array, block: BlockIndices, firstLine: number): Attribute[] {
    const indices = this.references.resolve(block, this.column?.rows ?? 0, firstLine);
    if (rows.length > 0)
      (this.column ??= new Column(this.job, 'float64', this.kind.size)).append(rows);
    return indices.length > 0 ? [createAttribute(this.kind.attribute, 1, indices)] : [];
  }

  /** The rows go on the vertices if they run in step with them, and else on the corners. */
  async attach(listing: Listing): Promise<Listing> {
    const { job, column } = this;
    const { attribute: name, size, keyword } = this.kind;
    const isUsed = listing.attributes.corner.some((spec) => spec.name === name);
    if (!column) {
      if (isUsed) job.warn(`faces point at "${keyword}" lines, but the file has none`);
      return withoutAttribute(listing, 'corner', name);
    }
    this.references.check(column.rows);
    const { blend } = createAttribute(name, size, new Float64Array(0));
    const spec = { name, size, blend, type: 'float64' } as const;
    if (column.rows === listing.vertexCount && (!isUsed || (await this.isInStep(listing)))) {
      const bare = withoutAttribute(listing, 'corner', name);
      return owning(
        withAttribute(bare, 'vertex', spec, (_, page) => column.page(page)),
        column,
      );
    }
    if (!isUsed) {
      job.warn(
        `the ${column.rows} "${keyword}" lines were left out, because no face points at them`,
      );
      return listing;
    }
    const values = await this.gather(listing, column);
    return owning(
      withAttribute(listing, 'corner', spec, (_, page) => values.get(page)),
      values,
    );
  }

  private async isInStep({ cellPages }: Listing): Promise<boolean> {
    const differs = await somePage(this.job, cellPages, ({ indices, cornerAttributes }) => {
      const own = valuesNamed(cornerAttributes, this.kind.attribute);
      for (let i = 0; i < own.length; i++)
        if (own[i] !== 0 && own[i] !== indices[i] + 1) return true;
      return false;
    });
    return !differs;
  }

  private async gather(listing: Listing, column: Column): Promise<Shelf<TypedArray>> {
    // Corners with no index get a last row of zeros.
    const zeroRow = column.rows;
    column.append(new Float64Array(column.size));
    const requests = mapPages(attributePages(listing, 'corner', this.kind.attribute), (indices) => {
      const rows = new Float64Array(indices);
      for (let i = 0; i < rows.length; i++) rows[i] = rows[i] === 0 ? zeroRow : rows[i] - 1;
      return rows;
    });
    const shelf = new Shelf<TypedArray>(this.job);
    for await (const values of lookUp(this.job, column, requests)) shelf.push(values);
    column.dispose();
    return shelf;
  }
}
