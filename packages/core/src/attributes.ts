import { allocate, commonType, scalarTypeOf, type ScalarType, type TypedArray } from './arrays.js';
import { gatherRows } from './rows.js';

/**
 * How a value follows an edit: a colour or a field is interpolated, a normal is interpolated and
 * made unit length again, and a label is inherited and never blended.
 */
export type Blend = 'interpolate' | 'normalize' | 'inherit';

export type AttributeDomain = 'vertex' | 'cell' | 'corner';

/**
 * `size` values for each vertex, cell or corner. Three names have a meaning: `color` (RGB or RGBA,
 * 0 to 1 as floats, or the full range of an unsigned type), `normal` and `uv`.
 */
export interface Attribute {
  readonly name: string;
  readonly size: number;
  readonly blend: Blend;
  readonly values: TypedArray;
}

/** An attribute without its values. */
export interface AttributeSpec {
  readonly name: string;
  readonly size: number;
  readonly blend: Blend;
  readonly type: ScalarType;
}

function defaultBlend(name: string, values: TypedArray): Blend {
  if (name === 'normal') return 'normalize';
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  return isFloat || name === 'color' || name === 'intensity' ? 'interpolate' : 'inherit';
}

/** By default, integers are labels, except `color` and `intensity`. */
export function createAttribute(
  name: string,
  size: number,
  values: TypedArray,
  blend: Blend = defaultBlend(name, values),
): Attribute {
  return { name, size, blend, values };
}

export function findAttribute<T extends { readonly name: string }>(
  attributes: readonly T[],
  name: string,
): T | undefined {
  return attributes.find((attribute) => attribute.name === name);
}

export function specOf({ name, size, blend, values }: Attribute): AttributeSpec {
  return { name, size, blend, type: scalarTypeOf(values) };
}

/** The value that stands for full intensity in a colour of this type. */
export function fullColor(type: ScalarType): number {
  if (type === 'uint8') return 255;
  return type === 'uint16' ? 65535 : 1;
}

/** Every attribute of both lists in order of first appearance, wide enough for either. */
export function uniteSpecs(
  known: readonly AttributeSpec[],
  added: readonly AttributeSpec[],
): AttributeSpec[] {
  const united = [...known];
  for (const spec of added) {
    const at = united.findIndex(({ name }) => name === spec.name);
    if (at < 0) {
      united.push(spec);
    } else {
      const { size, type } = united[at];
      united[at] = {
        ...united[at],
        size: Math.max(size, spec.size),
        type: commonType(type, spec.type),
      };
    }
  }
  return united;
}

/** Writes `attribute` as the rows of `target` from `firstRow` on. A colour keeps its look. */
function copyInto(attribute: Attribute, target: Attribute, firstRow: number): void {
  const { values, size } = attribute;
  const isColor = attribute.name === 'color';
  const fromFull = isColor ? fullColor(scalarTypeOf(values)) : 1;
  const toFull = isColor ? fullColor(scalarTypeOf(target.values)) : 1;
  if (size === target.size && fromFull === toFull) {
    target.values.set(values, firstRow * size);
    return;
  }
  const padding = isColor ? toFull : 0;
  for (let from = 0, to = firstRow * target.size; from < values.length; from += size) {
    for (let k = 0; k < target.size; k++) {
      target.values[to++] = k < size ? (values[from + k] * toFull) / fromFull : padding;
    }
  }
}

/**
 * Joins the attributes of several parts, which have `rowCounts` rows. What a part lacks is zero.
 * @param specs The attributes to make; each must be wide enough for every part.
 */
export function concatAttributes(
  parts: readonly (readonly Attribute[])[],
  rowCounts: readonly number[],
  specs = parts.reduce<readonly AttributeSpec[]>(
    (all, part) => uniteSpecs(all, part.map(specOf)),
    [],
  ),
): Attribute[] {
  const total = rowCounts.reduce((sum, count) => sum + count, 0);
  return specs.map(({ name, size, blend, type }) => {
    const only = parts.length === 1 ? findAttribute(parts[0], name) : undefined;
    if (only?.size === size && scalarTypeOf(only.values) === type) return only;
    const joined = { name, size, blend, values: allocate(type, total * size) };
    let firstRow = 0;
    parts.forEach((part, i) => {
      const attribute = findAttribute(part, name);
      if (attribute) copyInto(attribute, joined, firstRow);
      firstRow += rowCounts[i];
    });
    return joined;
  });
}

export function gatherAttributes(attributes: readonly Attribute[], rows: Uint32Array): Attribute[] {
  return attributes.map((attribute) => ({
    ...attribute,
    values: gatherRows(attribute.values, attribute.size, rows),
  }));
}

/** Like `gatherAttributes`, with zeros for each row that is below 0. */
export function gatherOrZero(attributes: readonly Attribute[], rows: Int32Array): Attribute[] {
  const known = new Uint32Array(rows.map((row) => Math.max(row, 0)));
  const gathered = gatherAttributes(attributes, known);
  for (const { values, size } of gathered) {
    for (let i = 0; i < rows.length; i++) if (rows[i] < 0) values.fill(0, i * size, (i + 1) * size);
  }
  return gathered;
}

/** Adds attributes to a list. One whose name is taken gets the prefix. */
export function withAttributes(
  known: readonly Attribute[],
  added: readonly Attribute[],
  prefix: string,
): Attribute[] {
  const all = [...known];
  for (const attribute of added) {
    let { name } = attribute;
    while (findAttribute(all, name)) name = prefix + name;
    all.push({ ...attribute, name });
  }
  return all;
}

/** Rows `start` up to `end`, not copied. */
export function sliceAttributes(
  attributes: readonly Attribute[],
  start: number,
  end: number,
): Attribute[] {
  return attributes.map((attribute) => ({
    ...attribute,
    values: attribute.values.subarray(start * attribute.size, end * attribute.size),
  }));
}
