// Attributes are rounded to a power of two, which is exact, and which the coder of values finds.
import type { Attribute, Mesh } from '@meshpipe/core';
import { powerOfTwo } from '../entropy/powers.js';

/** The step of each attribute that is rounded, after its domain and its name. */
export type AttributeSteps = readonly (readonly [key: string, step: number])[];

const LARGEST_EXPONENT = 1000;

/** Applies `edit` to each attribute that may be rounded. */
function mapFields(mesh: Mesh, edit: (attribute: Attribute, key: string) => Attribute): Mesh {
  const map = (domain: string, attributes: readonly Attribute[]): Attribute[] =>
    attributes.map((attribute) => {
      const { name, values, blend } = attribute;
      const isFloat = values instanceof Float32Array || values instanceof Float64Array;
      return isFloat && blend !== 'inherit' ? edit(attribute, `${domain} ${name}`) : attribute;
    });
  const cells = mesh.cells.map((block) => ({
    ...block,
    cellAttributes: map('cell', block.cellAttributes),
    cornerAttributes: map('corner', block.cornerAttributes),
  }));
  return { ...mesh, vertexAttributes: map('vertex', mesh.vertexAttributes), cells };
}

/** The least and the greatest finite value of each component. */
interface Range {
  readonly least: number[];
  readonly greatest: number[];
}

function widen({ least, greatest }: Range, { values, size }: Attribute): void {
  for (let k = 0; k < size; k++) {
    let low = least[k] ?? Infinity;
    let high = greatest[k] ?? -Infinity;
    for (let i = k; i < values.length; i += size) {
      const value = values[i];
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
    least[k] = low;
    greatest[k] = high;
  }
}

/** The least power of two that is at least `length`. */
function powerAbove(length: number): number {
  let exponent = -LARGEST_EXPONENT;
  while (exponent < LARGEST_EXPONENT && powerOfTwo(exponent) < length) exponent++;
  return powerOfTwo(exponent);
}

/** Gathers the ranges of a mesh's attributes, chunk by chunk. */
export class AttributeRanges {
  private readonly ranges = new Map<string, Range>();

  add(mesh: Mesh): void {
    mapFields(mesh, (attribute, key) => {
      const range = this.ranges.get(key) ?? { least: [], greatest: [] };
      this.ranges.set(key, range);
      widen(range, attribute);
      return attribute;
    });
  }

  /** A constant attribute gets no step. */
  steps(bits: number): AttributeSteps {
    return [...this.ranges].flatMap(([key, { least, greatest }]) => {
      const widest = greatest.reduce((most, high, k) => Math.max(most, high - least[k]), 0);
      return widest > 0 ? [[key, powerAbove(widest / 2 ** bits)] as const] : [];
    });
  }
}

function roundValues(attribute: Attribute, step: number): Attribute {
  const { values } = attribute;
  const rounded = values.slice();
  for (let i = 0; i < values.length; i++) {
    rounded[i] = step * Math.round(values[i] / step) + 0;
    if (!Number.isFinite(rounded[i])) rounded[i] = values[i];
  }
  return { ...attribute, values: rounded };
}

export function roundAttributes(mesh: Mesh, steps: AttributeSteps): Mesh {
  const stepOf = new Map(steps);
  return mapFields(mesh, (attribute, key) => {
    const step = stepOf.get(key);
    return step === undefined ? attribute : roundValues(attribute, step);
  });
}
