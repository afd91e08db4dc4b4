import { Growable, NONE } from '@meshpipe/core/internal';

/** A square matrix in compressed rows. A row has each column at most once, in any order. */
export interface SparseMatrix {
  /** Where each row starts in `columns` and `values`, and where the last one ends. */
  readonly starts: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
}

/** Collects entries in any order. Those in one place add up, in the order given. */
export class MatrixBuilder {
  private readonly rows = new Growable(new Uint32Array(64));
  private readonly columns = new Growable(new Uint32Array(64));
  private readonly values = new Growable(new Float64Array(64));

  add(row: number, column: number, value: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }

  /** @param size Above every row and column that was added. */
  build(size: number): SparseMatrix {
    const rows = this.rows.view();
    const starts = new Uint32Array(size + 1);
    for (const row of rows) starts[row + 1]++;
    for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
    const free = starts.slice();
    const columns = new Uint32Array(rows.length);
    const values = new Float64Array(rows.length);
    for (let entry = 0; entry < rows.length; entry++) {
      const at = free[rows[entry]]++;
      columns[at] = this.columns.values[entry];
      values[at] = this.values.values[entry];
    }
    return sumRepeats({ starts, columns, values });
  }
}

/** Works in place. */
function sumRepeats({ starts, columns, values }: SparseMatrix): SparseMatrix {
  const placeOf = new Int32Array(starts.length - 1).fill(NONE);
  let kept = 0;
  for (let row = 0, at = 0; row < placeOf.length; row++) {
    for (; at < starts[row + 1]; at++) {
      const column = columns[at];
      if (placeOf[column] >= starts[row]) {
        values[placeOf[column]] += values[at];
      } else {
        placeOf[column] = kept;
        columns[kept] = column;
        values[kept++] = values[at];
      }
    }
    starts[row + 1] = kept;
  }
  return { starts, columns: columns.subarray(0, kept), values: values.subarray(0, kept) };
}

export function multiply(matrix: SparseMatrix, vector: Float64Array, product: Float64Array): void {
  const { starts, columns, values } = matrix;
  for (let row = 0; row < product.length; row++) {
    let sum = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) sum += values[at] * vector[columns[at]];
    product[row] = sum;
  }
}

export function diagonalEntries({ starts, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(starts.length - 1);
  for (let row = 0; row < diagonal.length; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (columns[at] === row) diagonal[row] = values[at];
    }
  }
  return diagonal;
}
