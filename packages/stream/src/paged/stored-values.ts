// What a packed file holds whatever its structure: positions and attributes.
import {
  KeyIndex,
  MeshpipeError,
  findNonFinite,
  type Attribute,
  type AttributeDomain,
  type AttributeSpec,
  type Blend,
  type Bounds,
  type CellBlock,
  type Mesh,
  type Positions,
  type Precision,
  type TypedArray,
  type Vertices,
} from '@meshpipe/core/internal';
import type { MeshTotals } from '../listing/listing.js';
import { damagedHeader, isCount, type PagedFile } from './paged-file.js';
import type { Section } from './section.js';

export const DOMAINS = ['vertex', 'cell', 'corner'] as const;

const BLENDS = ['interpolate', 'normalize', 'inherit'];

export interface ValueFields {
  readonly vertices: number;
  readonly bounds: Bounds;
  readonly attributes: Readonly<
    Record<AttributeDomain, readonly { readonly name: string; readonly blend: Blend }[]>
  >;
}

interface StoredAttribute {
  readonly spec: AttributeSpec;
  readonly section: Section;
}

export interface StoredValues {
  readonly bounds: Bounds;
  readonly positions: Section;
  readonly precision: Precision;
  readonly attributes: Readonly<Record<AttributeDomain, readonly StoredAttribute[]>>;
}

export const attributeSection = (domain: AttributeDomain, name: string): string =>
  `${domain}:${name}`;

export function valueFieldsOf(
  { vertexCount, bounds }: MeshTotals,
  attributes: ValueFields['attributes'],
): ValueFields {
  const [vertex, cell, corner] = DOMAINS.map((domain) =>
    attributes[domain].map(({ name, blend }) => ({ name, blend })),
  );
  const { min, max } = bounds;
  return { vertices: vertexCount, bounds: { min, max }, attributes: { vertex, cell, corner } };
}

/** @param countsOf The further fields that must be counts. */
export function checkFields<Fields extends ValueFields>(
  file: PagedFile,
  countsOf: (fields: Partial<Fields>) => unknown[],
): Fields {
  const fields = file.fields as Partial<Fields>;
  const { vertices, bounds, attributes } = fields as Partial<ValueFields>;
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 3 && point.every((x) => typeof x === 'number');
  const isNamed = (item?: { name?: unknown; blend?: string }): boolean =>
    typeof item?.name === 'string' && BLENDS.includes(item.blend ?? '');
  const areNamed = (list: unknown): boolean => Array.isArray(list) && list.every(isNamed);
  const areSound =
    [vertices, ...countsOf(fields)].every(isCount) &&
    [bounds?.min, bounds?.max].every(isPoint) &&
    DOMAINS.every((domain) => areNamed(attributes?.[domain]));
  if (!areSound) throw damagedHeader('a field is missing or of the wrong type');
  return fields as Fields;
}

/** @param rows Of the attributes, as the structure lays them out. */
export function openValues(
  file: PagedFile,
  { vertices, bounds, attributes }: ValueFields,
  rows: { readonly cell: number; readonly corner: number },
): StoredValues {
  const positions = file.section('positions', { size: 3, rows: vertices });
  const precision = positions.type;
  if (precision !== 'float32' && precision !== 'float64') {
    throw damagedHeader('its positions are not floats');
  }
  const [vertex, cell, corner] = DOMAINS.map((domain) =>
    attributes[domain].map(({ name, blend }) => {
      const expected = { rows: domain === 'vertex' ? vertices : rows[domain] };
      const section = file.section(attributeSection(domain, name), expected);
      return { spec: { name, size: section.size, blend, type: section.type }, section };
    }),
  );
  return { bounds, positions, precision, attributes: { vertex, cell, corner } };
}

type Read = (section: Section) => TypedArray;

export function readAttributes(stored: readonly StoredAttribute[], read: Read): Attribute[] {
  return stored.map(({ spec: { name, size, blend }, section }) => {
    return { name, size, blend, values: read(section) };
  });
}

export function readVertices(stored: StoredValues, read: Read): Vertices {
  const positions = read(stored.positions) as Positions;
  if (findNonFinite(positions) >= 0) {
    throw new MeshpipeError('input', 'a coordinate is NaN or infinite; pack the mesh again');
  }
  return { positions, vertexAttributes: readAttributes(stored.attributes.vertex, read) };
}

/** Cells over the file's vertices, as a mesh with its own. */
export function looseMeshOf(stored: StoredValues, blocks: readonly CellBlock[]): Mesh {
  const used = new KeyIndex(blocks.reduce((sum, { indices }) => sum + indices.length, 0) >>> 2);
  const cells = blocks.map((block) => ({
    ...block,
    indices: block.indices.map((vertex) => used.add(vertex)),
  }));
  const rows = new Uint32Array(used.keys());
  return { ...readVertices(stored, (section) => section.gather(rows)), cells };
}
