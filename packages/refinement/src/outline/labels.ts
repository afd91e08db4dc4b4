// The attributes of the triangles: those of their polygons, and the labels of the region seeds.
import {
  NONE,
  createAttribute,
  findAttribute,
  type Attribute,
  type Seed,
} from '@meshpipe/core/internal';

/** The attribute that numbers the seeds from 1, where `label` does not say which size applies. */
export const SEED_NUMBER = 'seed';

/** A GeoJSON property that a feature lacks is NaN. */
function isSet(value: number): boolean {
  return value !== 0 && !Number.isNaN(value);
}

export function saysSomething({ values }: Attribute): boolean {
  return values.some(isSet);
}

export function rowSaysSomething(attributes: readonly Attribute[], row: number): boolean {
  for (const { values, size } of attributes) {
    for (let k = 0; k < size; k++) if (isSet(values[row * size + k])) return true;
  }
  return false;
}

/** Whether two triangles with one label must obey different sizes. */
function isAmbiguous(labels: Float64Array, seeds: readonly Seed[], seedOf: Int32Array): boolean {
  const sizeOf = new Map<number, number>();
  return labels.some((label, face) => {
    const size = (seedOf[face] === NONE ? undefined : seeds[seedOf[face]].maxSize) ?? Infinity;
    if (!sizeOf.has(label)) sizeOf.set(label, size);
    return sizeOf.get(label) !== size;
  });
}

/** @param seedOf For each triangle, the seed of its region, or NONE. */
export function withSeedLabels(
  attributes: readonly Attribute[],
  seeds: readonly Seed[],
  seedOf: Int32Array,
): readonly Attribute[] {
  if (seedOf.every((seed) => seed === NONE)) return attributes;
  const given = findAttribute(attributes, 'label');
  const labels = new Float64Array(seedOf).map((seed, face) =>
    seed === NONE ? (given?.values[face * given.size] ?? 0) : (seeds[seed].label ?? 0),
  );
  const values = labels.every((label) => (label | 0) === label) ? new Int32Array(labels) : labels;
  const added = [createAttribute('label', 1, values, 'inherit')];
  if (isAmbiguous(labels, seeds, seedOf)) {
    const numbers = seedOf.map((seed) => seed + 1);
    added.push(createAttribute(SEED_NUMBER, 1, numbers));
  }
  return [...attributes.filter(({ name }) => !findAttribute(added, name)), ...added];
}
