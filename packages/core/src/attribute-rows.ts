// Comparing, copying and blending single rows of attributes, in place.
import type { Attribute } from './attributes.js';

export function rowsEqual({ values, size }: Attribute, a: number, b: number): boolean {
  for (let k = 0; k < size; k++) {
    if (!Object.is(values[a * size + k] + 0, values[b * size + k] + 0)) return false;
  }
  return true;
}

export function allRowsEqual(attributes: readonly Attribute[], a: number, b: number): boolean {
  for (let i = 0; i < attributes.length; i++) if (!rowsEqual(attributes[i], a, b)) return false;
  return true;
}

export function copyRow({ values, size }: Attribute, from: number, to: number): void {
  for (let k = 0; k < size; k++) values[to * size + k] = values[from * size + k];
}

/** Rounds for an integer array, which would otherwise cut the fraction off. */
export function storeValue({ values }: Attribute, at: number, value: number): void {
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  values[at] = isFloat ? value : Math.round(value);
}

function mix({ values, size }: Attribute, rows: Int32Array, weights: Float64Array, k: number) {
  // As differences from the first row, so that equal values stay exactly equal.
  const first = values[rows[0] * size + k];
  let value = first;
  for (let i = 1; i < rows.length; i++) value += weights[i] * (values[rows[i] * size + k] - first);
  return value;
}

/** What makes the mix of some normals as long as the longest of them. */
function lengthening(attribute: Attribute, rows: Int32Array, weights: Float64Array): number {
  const { values, size } = attribute;
  let mixed = 0;
  for (let k = 0; k < size; k++) mixed += mix(attribute, rows, weights, k) ** 2;
  let longest = 0;
  for (let i = 0; i < rows.length; i++) {
    let squared = 0;
    for (let k = 0; k < size; k++) squared += values[rows[i] * size + k] ** 2;
    longest = Math.max(longest, squared);
  }
  return mixed > 0 ? Math.sqrt(longest / mixed) : 1;
}

/** Sets row `to`, which may be among `rows`, to their mix. The weights sum to 1. Labels stay. */
export function blendRows(
  attribute: Attribute,
  rows: Int32Array,
  weights: Float64Array,
  to: number,
): void {
  if (attribute.blend === 'inherit') return;
  const factor = attribute.blend === 'normalize' ? lengthening(attribute, rows, weights) : 1;
  for (let k = 0; k < attribute.size; k++) {
    storeValue(attribute, to * attribute.size + k, factor * mix(attribute, rows, weights, k));
  }
}
