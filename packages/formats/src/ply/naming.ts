// Which properties form which attribute, in both directions.
import {
  allocate,
  commonType,
  createAttribute,
  type AttributeSpec,
  type ScalarType,
} from '@meshpipe/core/internal';
import type { Property } from './header.js';
import type { AttributeNote } from './notes.js';
import { scalarOfType } from './scalars.js';

/** The spellings of each attribute that has a meaning. Writers use the first that has its size. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  normal: ['nx ny nz', 'normal_x normal_y normal_z'],
  color: [
    'red green blue alpha',
    'red green blue',
    'r g b a',
    'r g b',
    'diffuse_red diffuse_green diffuse_blue diffuse_alpha',
    'diffuse_red diffuse_green diffuse_blue',
  ],
  uv: ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'],
};

export const INDEX_LISTS = ['vertex_indices', 'vertex_index'];
export const EDGE_ENDS = ['vertex1', 'vertex2'];
export const AXES = ['x', 'y', 'z'];

/** An attribute and its properties. The size of a list is 0 until a record tells it. */
export interface Group extends AttributeSpec {
  readonly properties: readonly Property[];
}

export function findProperty(properties: readonly Property[], name: string): Property | undefined {
  return (
    properties.find((property) => property.name === name) ??
    properties.find((property) => property.name.toLowerCase() === name)
  );
}

function groupOf(name: string, properties: readonly Property[]): Group {
  const type = properties.map(({ scalar }) => scalar.type).reduce(commonType);
  const { blend } = createAttribute(name, 1, allocate(type, 0));
  return { name, blend, type, size: properties[0].length ? 0 : properties.length, properties };
}

/** `name_0`, `name_1` and so on, from the start of `properties`, while they have one type. */
function numberedRun(properties: readonly Property[]): Group | undefined {
  const [first] = properties;
  const stem = /^(.+)_0$/.exec(first.name)?.[1];
  const breaks = ({ name, scalar, length }: Property, i: number): boolean =>
    name !== `${stem}_${i}` || scalar !== first.scalar || length !== undefined;
  const end = properties.findIndex(breaks);
  const run = end < 0 ? properties : properties.slice(0, end);
  return stem !== undefined && run.length > 1 ? groupOf(stem, run) : undefined;
}

/** The attributes that `properties` form, in the order of their first properties. */
export function groupProperties(
  properties: readonly Property[],
  notes: readonly AttributeNote[],
): Group[] {
  const groups: Group[] = [];
  let free = properties;
  const isTaken = (name: string, isList: boolean): boolean =>
    groups.some((group) => group.name === name && !!group.properties[0].length === isList);
  const take = (group: Group): void => {
    let { name } = group;
    while (isTaken(name, !!group.properties[0].length)) name += '_';
    groups.push({ ...group, name });
    free = free.filter((property) => !group.properties.includes(property));
  };
  for (const { name, size, blend, property } of notes) {
    const at = free.findIndex((known) => known.name === property);
    if (at < 0) continue;
    const run = free[at].length ? [free[at]] : free.slice(at, at + size);
    const isSound = free[at].length || (run.length === size && !run.some(({ length }) => length));
    if (isSound) take({ ...groupOf(name, run), blend });
  }
  for (const [name, spellings] of Object.entries(SPELLINGS)) {
    for (const spelling of spellings) {
      const scalars = free.filter(({ length }) => !length);
      const found = spelling.split(' ').map((word) => findProperty(scalars, word));
      if (!isTaken(name, false) && found.every((one) => one !== undefined))
        take(groupOf(name, found));
    }
  }
  while (free.length > 0) {
    const [first] = free;
    const isTexcoord = first.length && first.name.toLowerCase() === 'texcoord';
    take(numberedRun(free) ?? groupOf(isTexcoord ? 'uv' : first.name, [first]));
  }
  const rank = (group: Group): number => properties.indexOf(group.properties[0]);
  return groups.sort((a, b) => rank(a) - rank(b));
}

function spell({ name, size }: AttributeSpec, isList: boolean): string[] {
  const safe = name.replace(/[^!-~]|(?<=end)_(?=header)/g, '-') || 'unnamed';
  if (isList) return [name === 'uv' ? 'texcoord' : safe];
  const spellings = Object.hasOwn(SPELLINGS, name) ? SPELLINGS[name] : [];
  const known = spellings.map((words) => words.split(' ')).find(({ length }) => length === size);
  return known ?? (size === 1 ? [safe] : Array.from({ length: size }, (_, i) => `${safe}_${i}`));
}

/**
 * Properties for the attributes of an element, and notes for those that would not read back.
 * @param lists The corner attributes, with the type of their lengths.
 */
export function nameProperties(
  element: AttributeNote['element'],
  scalars: readonly AttributeSpec[],
  lists: readonly (AttributeSpec & { readonly countType: ScalarType })[] = [],
): { properties: Property[]; notes: AttributeNote[] } {
  const taken = new Set(element === 'vertex' ? AXES : [...INDEX_LISTS, ...EDGE_ENDS]);
  const unique = (wanted: string): string => {
    let name = wanted;
    while (taken.has(name.toLowerCase())) name += '_';
    taken.add(name.toLowerCase());
    return name;
  };
  const groupFor = (spec: AttributeSpec, countType?: ScalarType): Group => ({
    ...spec,
    properties: spell(spec, !!countType).map((name) => ({
      name: unique(name),
      scalar: scalarOfType(spec.type),
      length: countType && scalarOfType(countType),
    })),
  });
  const groups = [
    ...scalars.map((spec) => groupFor(spec)),
    ...lists.map((spec) => groupFor(spec, spec.countType)),
  ];
  const properties = groups.flatMap((group) => group.properties);
  const keyOf = ({ name, blend, properties: own }: Group): string =>
    JSON.stringify([name, blend, own.map((property) => property.name)]);
  const understood = new Set(groupProperties(properties, []).map(keyOf));
  const notes = groups
    .filter((group) => !understood.has(keyOf(group)))
    .map(({ name, size, blend, properties: [first] }) => ({
      name,
      size,
      blend,
      property: first.name,
      element,
    }));
  return { properties, notes };
}
