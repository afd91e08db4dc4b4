/**
 * How the values of a class's fragments make its total.
 *
 * - `signed`: a sum in which a fragment of odd parity counts negatively, such as a volume.
 * - `least`: a minimum, whose fragment leads the class. With none, the first fragment leads.
 * - `leading`: the leader's value, such as the position of the least member.
 * - `twisted`: a maximum, and 1 if the joins contradict each other.
 */
export type ClassColumn = 'sum' | 'signed' | 'min' | 'max' | 'least' | 'leading' | 'twisted';

/** Adds the row at `from` to the one at `to`. */
export function mergeRow(
  columns: readonly ClassColumn[],
  values: Float64Array,
  to: number,
  from: number,
  parity: number,
): void {
  for (let k = 0; k < columns.length; k++) {
    const value = values[from + k];
    switch (columns[k]) {
      case 'sum':
        values[to + k] += value;
        break;
      case 'signed':
        values[to + k] += parity ? -value : value;
        break;
      case 'min':
        values[to + k] = Math.min(values[to + k], value);
        break;
      case 'max':
      case 'twisted':
        values[to + k] = Math.max(values[to + k], value);
        break;
      case 'least':
      case 'leading':
        break;
    }
  }
}
