// Sums are taken in Float64, and results are stored in the precision of the mesh's positions.
import {
  convertArray,
  precisionOf,
  type Attribute,
  type Mesh,
  type Positions,
} from '@meshpipe/core/internal';

export function pointsOf({ positions }: Mesh): Float64Array {
  return convertArray(positions, 'float64') as Float64Array;
}

export function inPrecisionOf(mesh: Mesh, values: Float64Array): Positions {
  return convertArray(values, precisionOf(mesh)) as Positions;
}

export function without(attributes: readonly Attribute[], ...names: string[]): Attribute[] {
  return attributes.filter(({ name }) => !names.includes(name));
}

/** The attributes with some more, which take the place of any with their names. */
export function replacing(attributes: readonly Attribute[], ...added: Attribute[]): Attribute[] {
  return [...without(attributes, ...added.map(({ name }) => name)), ...added];
}
