import {
  Growable,
  allocateLike,
  blendRows,
  copyRow,
  type Attribute,
} from '@meshpipe/core/internal';

/** How each new row of some attributes is mixed from three earlier ones. */
export class Lineage {
  private readonly parents = new Growable(new Int32Array(48));
  private readonly weights = new Growable(new Float64Array(48));
  private readonly firstRow: number;

  constructor(rowCount: number) {
    this.firstRow = rowCount;
  }

  /** @returns The new row. */
  add(a: number, b: number, c: number, weightOfB: number, weightOfC: number): number {
    const { parents, weights } = this;
    parents.push(a);
    parents.push(b);
    parents.push(c);
    weights.push(1 - weightOfB - weightOfC);
    weights.push(weightOfB);
    weights.push(weightOfC);
    return this.firstRow + parents.length / 3 - 1;
  }

  /** The attribute with the new rows. A label comes from the nearest parent. */
  extend(attribute: Attribute): Attribute {
    const rowCount = this.firstRow + this.parents.length / 3;
    const values = allocateLike(attribute.values, rowCount * attribute.size);
    values.set(attribute.values);
    const extended = { ...attribute, values };
    const rows = new Int32Array(3);
    const weights = new Float64Array(3);
    for (let row = this.firstRow, at = 0; row < rowCount; row++) {
      let nearest = 0;
      for (let k = 0; k < 3; k++, at++) {
        rows[k] = this.parents.values[at];
        weights[k] = this.weights.values[at];
        if (weights[k] > weights[nearest]) nearest = k;
      }
      if (attribute.blend === 'inherit') copyRow(extended, rows[nearest], row);
      else blendRows(extended, rows, weights, row);
    }
    return extended;
  }
}
