// The sections of a packed SQuad or SOT, checked against each other.
import {
  checkFields,
  damagedHeader,
  openValues,
  type PagedFile,
  type Section,
  type StoredValues,
} from '@meshpipe/stream/internal';
import { LAYOUTS, type Layout } from '../surface/layouts.js';
import { MAX_ENTRIES } from '../surface/links.js';
import type { CornerTable } from '../surface/table.js';
import { BLOCK_SLOTS, type PackStructure, type TableFields } from './schema.js';

export interface StoredTable extends StoredValues {
  readonly fields: TableFields;
  readonly layout: Layout;
  readonly table: CornerTable;
  readonly links: Section;
  readonly heights: Section;
  readonly facesBefore: Section;
  readonly order?: { readonly faceNumbers: Section; readonly firstCorners: Section };
}

export function openStoredTable(file: PagedFile): StoredTable {
  const fields = checkFields<TableFields>(file, ({ triangles }) => [triangles]);
  const { vertices, triangles } = fields;
  const layout: Layout = LAYOUTS[file.structure as PackStructure];
  const links = file.section('links', { type: 'uint32', size: layout.slotSize });
  const places = links.rows * layout.facesPerSlot;
  if (links.rows < vertices || places < triangles || links.length > MAX_ENTRIES) {
    throw damagedHeader('its counts do not fit its table');
  }
  const blocks = Math.ceil(links.rows / BLOCK_SLOTS);
  const numbers = (name: string, rows: number): Section =>
    file.section(name, { type: 'uint32', size: 1, rows });
  return {
    ...openValues(file, fields, { cell: places, corner: 3 * places }),
    fields,
    layout,
    table: layout.open(links, { vertexCount: vertices, faceCount: triangles }),
    links,
    heights: file.section('heights', { type: 'float64', size: 2, rows: blocks }),
    facesBefore: numbers('facesBefore', blocks),
    order: file.has('faceNumbers')
      ? {
          faceNumbers: numbers('faceNumbers', places),
          firstCorners: numbers('firstCorners', triangles),
        }
      : undefined,
  };
}
