// The sections of a packed SQuad or SOT, checked against each other.
import type { AttributeDomain, AttributeSpec, Precision } from '@meshpipe/core/internal';
import { damagedHeader, isCount, type PagedFile, type Section } from '@meshpipe/stream/internal';
import { LAYOUTS, type Layout } from '../surface/layouts.js';
import { MAX_ENTRIES } from '../surface/links.js';
import type { CornerTable } from '../surface/table.js';
import {
  BLOCK_SLOTS,
  DOMAINS,
  attributeSection,
  type PackStructure,
  type TableFields,
} from './schema.js';

const BLENDS = ['interpolate', 'normalize', 'inherit'];

export interface StoredAttribute {
  readonly spec: AttributeSpec;
  readonly section: Section;
}

export interface StoredTable {
  readonly fields: TableFields;
  readonly layout: Layout;
  readonly table: CornerTable;
  readonly links: Section;
  readonly heights: Section;
  readonly facesBefore: Section;
  readonly positions: Section;
  readonly precision: Precision;
  readonly order?: { readonly faceNumbers: Section; readonly firstCorners: Section };
  readonly attributes: Readonly<Record<AttributeDomain, readonly StoredAttribute[]>>;
}

function isTableFields({ vertices, triangles, bounds, attributes }: Partial<TableFields>): boolean {
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && point.length === 3 && point.every((x) => typeof x === 'number');
  const isNamed = (item?: { name?: unknown; blend?: string }): boolean =>
    typeof item?.name === 'string' && BLENDS.includes(item.blend ?? '');
  const areNamed = (list: unknown): boolean => Array.isArray(list) && list.every(isNamed);
  return (
    [vertices, triangles].every(isCount) &&
    [bounds?.min, bounds?.max].every(isPoint) &&
    DOMAINS.every((domain) => areNamed(attributes?.[domain]))
  );
}

export function openStoredTable(file: PagedFile): StoredTable {
  if (!isTableFields(file.fields)) throw damagedHeader('a field is missing or of the wrong type');
  const fields = file.fields as TableFields;
  const { vertices, triangles } = fields;
  const layout: Layout = LAYOUTS[file.structure as PackStructure];
  const links = file.section('links', { type: 'uint32', size: layout.slotSize });
  const places = links.rows * layout.facesPerSlot;
  if (links.rows < vertices || places < triangles || links.length > MAX_ENTRIES) {
    throw damagedHeader('its counts do not fit its table');
  }
  const positions = file.section('positions', { size: 3, rows: vertices });
  const precision = positions.type;
  if (precision !== 'float32' && precision !== 'float64') {
    throw damagedHeader('its positions are not floats');
  }
  const blocks = Math.ceil(links.rows / BLOCK_SLOTS);
  const numbers = (name: string, rows: number): Section =>
    file.section(name, { type: 'uint32', size: 1, rows });
  const attributesOf = (domain: AttributeDomain, rows: number): StoredAttribute[] =>
    fields.attributes[domain].map(({ name, blend }) => {
      const section = file.section(attributeSection(domain, name), { rows });
      return { spec: { name, size: section.size, blend, type: section.type }, section };
    });
  return {
    fields,
    layout,
    table: layout.open(links, { vertexCount: vertices, faceCount: triangles }),
    links,
    heights: file.section('heights', { type: 'float64', size: 2, rows: blocks }),
    facesBefore: numbers('facesBefore', blocks),
    positions,
    precision,
    order: file.has('faceNumbers')
      ? {
          faceNumbers: numbers('faceNumbers', places),
          firstCorners: numbers('firstCorners', triangles),
        }
      : undefined,
    attributes: {
      vertex: attributesOf('vertex', vertices),
      cell: attributesOf('cell', places),
      corner: attributesOf('corner', 3 * places),
    },
  };
}
