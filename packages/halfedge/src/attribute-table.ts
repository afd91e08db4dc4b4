import {
  MeshpipeError,
  allocate,
  blendRows,
  copyRow,
  createAttribute,
  findAttribute,
  gatherAttributes,
  scatterRows,
  specOf,
  withCapacity,
  type Attribute,
  type Blend,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';

export interface AttributeOptions {
  /** Values for each element. Default: 1. */
  readonly size?: number;
  /** Default: `float64`. */
  readonly type?: ScalarType;
  /** Default: as for `createAttribute`, so that integers are labels. */
  readonly blend?: Blend;
}

/** The attributes of one kind of element. An element's handle is its row. */
export interface Attributes {
  readonly all: readonly Attribute[];
  /** Stays valid through edits, but its `values` are replaced as they grow: do not keep those. */
  get(name: string): Attribute | undefined;
  /** A new attribute of zeros. */
  add(name: string, options?: AttributeOptions): Attribute;
  remove(name: string): void;
}

interface Column extends Attribute {
  values: TypedArray;
}

/** The side of `Attributes` that edits use. */
export class AttributeTable implements Attributes {
  all: Column[] = [];
  private rowCount = 0;
  private readonly pair = new Int32Array(2);
  private readonly pairWeights = new Float64Array(2);

  get(name: string): Attribute | undefined {
    return findAttribute(this.all, name);
  }

  add(name: string, { size = 1, type = 'float64', blend }: AttributeOptions = {}): Attribute {
    if (this.get(name)) {
      throw new MeshpipeError('usage', `there is already an attribute ${JSON.stringify(name)}`);
    }
    const column = createAttribute(name, size, allocate(type, size * this.rowCount), blend);
    this.all.push(column);
    return column;
  }

  remove(name: string): void {
    this.all = this.all.filter((column) => column.name !== name);
  }

  /** @param rows Where each row of the attributes goes, unless it keeps its place. */
  adopt(attributes: readonly Attribute[], rows?: Uint32Array): void {
    for (const attribute of attributes) {
      const { values } = this.add(attribute.name, specOf(attribute));
      if (rows) scatterRows(attribute.values, attribute.size, rows, values);
      else values.set(attribute.values);
    }
  }

  /** Rows past the former count are zero. */
  grow(rowCount: number): void {
    this.rowCount = rowCount;
    for (let i = 0; i < this.all.length; i++) {
      const column = this.all[i];
      column.values = withCapacity(column.values, column.size * rowCount);
    }
  }

  /** Leaves just `rows`, in that order. */
  keep(rows: Uint32Array): void {
    this.rowCount = rows.length;
    gatherAttributes(this.all, rows).forEach(({ values }, i) => (this.all[i].values = values));
  }

  clear(row: number): void {
    for (const { values, size } of this.all) values.fill(0, row * size, (row + 1) * size);
  }

  copy(from: number, to: number): void {
    for (let i = 0; i < this.all.length; i++) copyRow(this.all[i], from, to);
  }

  /** Sets row `to` to what lies `share` of the way from `a` to `b`. Labels are the nearer one's. */
  interpolate(a: number, b: number, share: number, to: number): void {
    const { pair, pairWeights } = this;
    const isNearerA = share <= 0.5;
    pair[0] = isNearerA ? a : b;
    pair[1] = isNearerA ? b : a;
    pairWeights[1] = isNearerA ? share : 1 - share;
    pairWeights[0] = 1 - pairWeights[1];
    this.mix(pair, pairWeights, to);
  }

  /** Sets row `to` to the mean of some rows. Labels are the first one's. */
  average(rows: readonly number[], to: number): void {
    this.mix(Int32Array.from(rows), new Float64Array(rows.length).fill(1 / rows.length), to);
  }

  private mix(rows: Int32Array, weights: Float64Array, to: number): void {
    for (let i = 0; i < this.all.length; i++) {
      const column = this.all[i];
      if (column.blend === 'inherit') copyRow(column, rows[0], to);
      else blendRows(column, rows, weights, to);
    }
  }
}
