/** A solid, as a function that is negative inside it. */
export type ScalarField = (x: number, y: number, z: number) => number;

/** What contouring asks of a field. An answer must depend on the point alone, to the bit. */
export interface Field {
  /** The most that its value changes over a unit of length: 1 for a distance, or Infinity. */
  readonly slope: number;
  valueAt(x: number, y: number, z: number): number;
  /** Writes the unit gradient. */
  normalAt(x: number, y: number, z: number, normal: Float64Array): void;
}

/** @param step Of the differences that give a gradient: so small that few straddle a crease. */
export function fieldOf(valueAt: ScalarField, slope: number, step: number): Field {
  function normalAt(x: number, y: number, z: number, normal: Float64Array): void {
    normal[0] = valueAt(x + step, y, z) - valueAt(x - step, y, z);
    normal[1] = valueAt(x, y + step, z) - valueAt(x, y - step, z);
    normal[2] = valueAt(x, y, z + step) - valueAt(x, y, z - step);
    const length = Math.hypot(normal[0], normal[1], normal[2]);
    for (let axis = 0; axis < 3; axis++) normal[axis] = normal[axis] / length || 0;
  }
  return { slope, valueAt, normalAt };
}

export function uniteFields(a: ScalarField, b: ScalarField): ScalarField {
  return (x, y, z) => Math.min(a(x, y, z), b(x, y, z));
}

export function intersectFields(a: ScalarField, b: ScalarField): ScalarField {
  return (x, y, z) => Math.max(a(x, y, z), b(x, y, z));
}

export function subtractFields(a: ScalarField, b: ScalarField): ScalarField {
  return (x, y, z) => Math.max(a(x, y, z), -b(x, y, z));
}
