// What PLY has no words for travels in comments of the form `meshpipe <kind> <JSON>`.
import type { Asset, Blend, LabelName, Metadata, Seed } from '@meshpipe/core';
import { oneLine } from '../text/characters.js';

/** Says how properties form an attribute, where their names and types would say otherwise. */
export interface AttributeNote {
  readonly name: string;
  readonly size: number;
  readonly blend: Blend;
  /** The first of `size` scalar properties in a row, or the one list of a corner attribute. */
  readonly property: string;
  readonly element: 'vertex' | 'cell';
}

const NOTE = /^meshpipe (attribute|label|seed|asset|units|coordinateSystem) (.+)$/;
const TEXTURE = /^TextureFile\s+(.+)$/i;

type Shape = Readonly<Record<string, (value: unknown) => boolean>>;

const isString = (value: unknown): boolean => typeof value === 'string';
const isOptionalNumber = (value: unknown): boolean => value === undefined || Number.isFinite(value);
const among =
  (...allowed: unknown[]) =>
  (value: unknown) =>
    allowed.includes(value);

const SHAPES: Readonly<Record<string, Shape | undefined>> = {
  attribute: {
    name: isString,
    size: (size) => Number.isInteger(size) && (size as number) > 0,
    blend: among('interpolate', 'normalize', 'inherit'),
    property: isString,
    element: among('vertex', 'cell'),
  },
  label: {
    attribute: isString,
    value: Number.isFinite,
    name: isString,
    dimension: isOptionalNumber,
  },
  seed: {
    kind: among('hole', 'region'),
    position: (point) => Array.isArray(point) && point.length === 3 && point.every(Number.isFinite),
    label: isOptionalNumber,
    maxSize: isOptionalNumber,
  },
  asset: { kind: isString, name: isString },
};

/** The value with only its known fields, or undefined unless it is sound. */
function parseNote(kind: string, json: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return undefined;
  }
  const shape = SHAPES[kind];
  if (!shape) return isString(value) ? value : undefined;
  const fields = Object.entries(Object(value) as object).filter(([key]) =>
    Object.hasOwn(shape, key),
  );
  const note: Record<string, unknown> = Object.fromEntries(fields);
  return Object.keys(shape).every((key) => shape[key](note[key])) ? note : undefined;
}

export function parseComments(all: readonly string[]): {
  metadata: Metadata;
  notes: readonly AttributeNote[];
} {
  const found: Record<string, unknown[] | undefined> = {};
  const add = (kind: string, value: unknown): number => (found[kind] ??= []).push(value);
  for (const comment of all) {
    const [note, texture] = [NOTE.exec(comment), TEXTURE.exec(comment)];
    const value = note ? parseNote(note[1], note[2]) : undefined;
    if (note && value !== undefined) add(note[1], value);
    else if (texture) add('asset', { kind: 'texture', name: texture[1] });
    else add('comment', comment);
  }
  const metadata: Metadata = {
    units: found.units?.[0] as string | undefined,
    coordinateSystem: found.coordinateSystem?.[0] as string | undefined,
    comments: found.comment as string[] | undefined,
    labels: found.label as LabelName[] | undefined,
    seeds: found.seed as Seed[] | undefined,
    assets: found.asset as Asset[] | undefined,
  };
  return {
    metadata: Object.fromEntries(
      Object.entries(metadata).filter(([, value]) => value !== undefined),
    ),
    notes: (found.attribute ?? []) as AttributeNote[],
  };
}

/** In ASCII, and without the word at which simple readers end the header. */
function note(kind: string, value: unknown): string {
  const escape = (text: string): string => `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `meshpipe ${kind} ${JSON.stringify(value).replace(/[^ -~]|(?<=end)_(?=header)/g, escape)}`;
}

export function printComments(metadata: Metadata, notes: readonly AttributeNote[]): string[] {
  const { units, coordinateSystem, comments = [], labels = [], seeds = [], assets = [] } = metadata;
  const plain = (text: string): string => oneLine(text).replaceAll('end_header', 'end header');
  return [
    // A comment that would read as a note is marked as text.
    ...comments.map(plain).map((text) => (NOTE.test(text) ? `(${text})` : text)),
    ...assets.map(({ kind, name }) =>
      kind === 'texture' && name && plain(name) === name
        ? `TextureFile ${name}`
        : note('asset', { kind, name }),
    ),
    ...(units === undefined ? [] : [note('units', units)]),
    ...(coordinateSystem === undefined ? [] : [note('coordinateSystem', coordinateSystem)]),
    ...labels.map((label) => note('label', label)),
    ...seeds.map((seed) => note('seed', seed)),
    ...notes.map((attribute) => note('attribute', attribute)),
  ];
}
