/** The built-in sort needs a view, which costs more than sorting what a usual vertex has. */
const FEW = 32;

/** Sorts the first `count` values. */
export function sortFew(values: Float64Array, count: number): void {
  if (count > FEW) return void values.subarray(0, count).sort();
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
