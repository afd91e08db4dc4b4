// Mesh functions become attributes of the vertices and the cells, or marked edges and faces.
import { createAttribute, type Attribute } from '@meshpipe/core/internal';
import { cornerLists } from '@meshpipe/incidence/internal';
import { Column, joinRows, pagesFor, type Job } from '@meshpipe/stream/internal';
import { isInt32 } from '../number-table.js';
import { oneLine, quote } from '../text/characters.js';
import type { Tag } from '../vtu/xml.js';
import {
  columnsOf,
  countIn,
  pagesOf,
  readIndexedRows,
  readRows,
  sortRows,
  type Source,
} from './rows.js';
import { MOST_FUNCTIONS, SIMPLICES, VALUE_KEYS } from './simplices.js';

/** Rows of an index and the coordinates, and of an index and the corners. */
export interface MeshRows {
  readonly dimension: number;
  readonly vertices: Column;
  readonly cells: Column;
}

export interface MeshFunction {
  readonly name: string;
  readonly dimension: number;
  /** `wide` is for integers that pass 32 bits. */
  readonly kind: 'int32' | 'wide' | 'real';
  /** Each ends with the value. It follows the index of a vertex or cell, or the vertices of a mark. */
  readonly rows: Column;
}

/** What DOLFIN calls a collection that its user has not named. */
const DEFAULT_NAME = /^[mf]$/;

const MOST_NAMED = 12;

export const isIndex = (value: number, count: number): boolean =>
  Number.isInteger(value) && value >= 0 && value < count;

export function attributeOf({ name, kind, rows }: MeshFunction, page: Float64Array): Attribute {
  const values = columnsOf(page, rows.size, rows.size - 1);
  const blend = kind === 'real' ? 'interpolate' : 'inherit';
  return createAttribute(name, 1, kind === 'int32' ? new Int32Array(values) : values, blend);
}

function kindOf(type: string, rows: Column): MeshFunction['kind'] {
  if (/^(double|float|real)$/i.test(type)) return 'real';
  for (const page of pagesOf(rows)) {
    if (!columnsOf(page, rows.size, rows.size - 1).every(isInt32)) return 'wide';
  }
  return 'int32';
}

/** From rows of a cell, a local entity and a value to rows of the entity's vertices and the value. */
async function findVertices(job: Job, mesh: MeshRows, values: Column, dimension: number) {
  const lists = cornerLists(SIMPLICES[mesh.dimension].type, dimension, 'ufc') ?? [];
  const pages = {
    length: pagesFor(values.rows),
    get: (i: number) => values.page(i) as Float64Array,
  };
  const found = new Column(job, 'float64', dimension + 2);
  const width = mesh.cells.size;
  for await (const [page, cells] of joinRows(job, mesh.cells, pages, (all) =>
    columnsOf(all, 3, 0),
  )) {
    for (let row = 0; 3 * row < page.length; row++) {
      const corners = cells.subarray(row * width + 1, (row + 1) * width).sort();
      for (const corner of lists[page[3 * row + 1]]) found.push(corners[corner]);
      found.push(page[3 * row + 2]);
    }
  }
  values.dispose();
  return found;
}

/**
 * The last of the sorted rows that agree in their first `keyWidth` numbers, as that key and the value.
 * DOLFIN lists a facet once for each cell at it, and marks "none" with the largest 64-bit number.
 */
function* lastValues(rows: Column, keyWidth: number): Generator<Float64Array> {
  const kept = new Float64Array(keyWidth + 1).fill(NaN);
  const isSet = (): boolean => !Number.isNaN(kept[0]) && kept[keyWidth] !== 2 ** 64;
  for (const page of pagesOf(rows)) {
    for (let at = 0; at < page.length; at += rows.size) {
      let same = 0;
      while (same < keyWidth && kept[same] === page[at + same]) same++;
      if (same < keyWidth && isSet()) yield kept;
      for (let k = 0; k < keyWidth; k++) kept[k] = page[at + k];
      kept[keyWidth] = page[at + rows.size - 1];
    }
  }
  if (isSet()) yield kept;
  rows.dispose();
}

/** A row for each vertex or cell, with 0 where the sorted rows have none. */
function fillGaps(job: Job, sorted: Column, count: number): Column {
  const rows = new Column(job, 'float64');
  for (const row of lastValues(sorted, 1)) {
    while (rows.rows < row[0]) rows.push(0);
    rows.push(row[1]);
  }
  while (rows.rows < count) rows.push(0);
  return rows;
}

export class FunctionReader {
  readonly functions: MeshFunction[] = [];
  readonly omitted = new Set<string>();
  private readonly job: Job;
  private readonly mesh: MeshRows;

  constructor(job: Job, mesh: MeshRows) {
    this.job = job;
    this.mesh = mesh;
  }

  has(name: string, dimension: number): boolean {
    return this.functions.some((one) => one.name === name && one.dimension === dimension);
  }

  /** Reads the functions in any element that was just opened. @param given The name around it. */
  async read(source: Source, tag: Tag, given = ''): Promise<void> {
    const name = given || oneLine(tag.attributes.get('name') ?? '');
    const isFunction = /^mesh_?function$/.test(tag.name);
    if (tag.name === 'mesh_value_collection') {
      await this.readCollection(source, tag, name.replace(DEFAULT_NAME, ''));
    } else if (isFunction && tag.attributes.has('size')) {
      await this.readFunction(source, tag, name);
    } else if (isFunction || /^(dolfin|domains|data|data_entry)$/.test(tag.name)) {
      for await (const child of source.xml.children(tag)) await this.read(source, child, name);
    } else {
      this.leaveOut(`the element ${quote(name || tag.name)}`);
      await source.xml.skip(tag);
    }
  }

  private leaveOut(what: string): void {
    if (this.omitted.size < MOST_NAMED) this.omitted.add(what);
  }

  private dimensionIn(source: Source, tag: Tag): number {
    const dimension = countIn(source, tag, 'dim');
    if (dimension <= this.mesh.dimension) return dimension;
    const fault = `a function has dimension ${dimension}, and the cells ${this.mesh.dimension}`;
    throw source.cursor.fault(`${fault}; correct its dim`);
  }

  private countOf(dimension: number): number | undefined {
    if (dimension === 0) return this.mesh.vertices.rows;
    return dimension === this.mesh.dimension ? this.mesh.cells.rows : undefined;
  }

  private async readFunction(source: Source, tag: Tag, name: string): Promise<void> {
    const dimension = this.dimensionIn(source, tag);
    const rows = await readIndexedRows(source, tag, { tag: 'entity', keys: ['value'] });
    const count = this.countOf(dimension);
    if (count === undefined) {
      rows.dispose();
      const cause = "it goes by DOLFIN's own numbers of edges or faces, which no file holds";
      return this.leaveOut(`the function ${quote(name)} (${cause}: save a MeshValueCollection)`);
    }
    if (rows.rows !== count) {
      const fault = `the function ${quote(name)} has ${rows.rows} values for ${count} entities`;
      throw source.cursor.fault(`${fault}; export it again with the mesh`);
    }
    this.add(source, tag, { name, dimension, rows });
  }

  private async readCollection(source: Source, tag: Tag, name: string): Promise<void> {
    const { job, mesh } = this;
    const dimension = this.dimensionIn(source, tag);
    const locals = cornerLists(SIMPLICES[mesh.dimension].type, dimension, 'ufc')?.length ?? 0;
    const check = (rows: Float64Array, at: number): string | undefined =>
      isIndex(rows[at], mesh.cells.rows) && isIndex(rows[at + 1], locals)
        ? undefined
        : `there is no entity ${rows[at + 1]} of cell ${rows[at]}; correct that line`;
    const values = await readRows(source, tag, { tag: 'value', keys: VALUE_KEYS, check });
    const count = this.countOf(dimension);
    if (values.rows === 0) return values.dispose();
    const isOnCells = dimension === mesh.dimension;
    const keyed = isOnCells ? values : await findVertices(job, mesh, values, dimension);
    const sorted = await sortRows(job, keyed, isOnCells ? 1 : dimension + 1);
    if (count !== undefined) {
      return this.add(source, tag, { name, dimension, rows: fillGaps(job, sorted, count) });
    }
    const rows = new Column(job, 'float64', sorted.size);
    for (const row of lastValues(sorted, dimension + 1)) rows.append(row);
    this.add(source, tag, { name, dimension, rows });
  }

  private add({ cursor }: Source, tag: Tag, found: Omit<MeshFunction, 'kind'>): void {
    if (this.functions.length === MOST_FUNCTIONS) {
      throw cursor.fault(`it has over ${MOST_FUNCTIONS} mesh functions; remove some`);
    }
    const stem = found.name || 'label';
    let name = stem;
    for (let n = 2; this.has(name, found.dimension); n++) name = `${stem}_${n}`;
    const kind = kindOf(tag.attributes.get('type') ?? '', found.rows);
    this.functions.push({ ...found, name, kind });
  }
}
