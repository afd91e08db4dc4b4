import { createAttribute, type Attribute } from '@meshpipe/core';
import { ListingBuilder, PAGE_ROWS, pagesFor } from '@meshpipe/stream/internal';
import type { Job, Table } from '@meshpipe/stream/internal';
import { settleColors, writtenColors } from '../colors.js';
import type { MeshSource } from '../format.js';
import { indexOutOfRange } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { SKIP, badJson, walkJson, type Visitor } from '../json/walk.js';
import { quote } from '../text/characters.js';
import { cellBatches, declaredCodes, faceCodes, simplexCodes, type CodesOf } from './cells.js';
import { VERTEX_KEYS } from './format.js';
import { areTetrahedra } from './four-corners.js';
import { Rows } from './rows.js';

const MOST_NAMED = 12;
const NO_MESH = 'mesh JSON is an object with the arrays "positions" and "cells"; check the format';

function contentOf(key: string): ConstructorParameters<typeof Rows>[2] | undefined {
  if (key === 'positions') return 'coordinates';
  if (key === 'cells') return 'indices';
  return key === 'cellTypes' || VERTEX_KEYS.some((known) => known.key === key)
    ? 'values'
    : undefined;
}

/** Fills `arrays` with the known members of the file's object, and `unread` with the other keys. */
function rootVisitor(job: Job, arrays: Map<string, Rows>, unread: string[]): Visitor {
  const refuse = (): never => {
    throw badJson(NO_MESH);
  };
  const pass = (key: string): Visitor => {
    if (key === 'positions' || key === 'cells') refuse();
    if (unread.length < MOST_NAMED) unread.push(quote(key));
    return SKIP;
  };
  const open = (key: string, isArray: boolean): Visitor => {
    const content = contentOf(key);
    if (!isArray || !content) return pass(key);
    if (arrays.has(key)) throw badJson(`there are two members "${key}"; remove one`);
    const rows = new Rows(job, key, content);
    arrays.set(key, rows);
    return rows;
  };
  const mesh = { ...SKIP, open, number: pass, scalar: pass };
  return {
    ...SKIP,
    open: (_, isArray) => (isArray ? refuse() : mesh),
    number: refuse,
    scalar: refuse,
  };
}

/** A flat array is 3D unless only 2D fits its length and the cells. */
function dimensionOf(job: Job, positions: Rows, largestIndex: number): number {
  if (positions.isNested) return positions.longest;
  const { rows } = positions.values;
  const fits = (size: number): boolean => rows % size === 0 && largestIndex < rows / size;
  if (!fits(3) && fits(2)) {
    job.warn(
      `the ${rows} numbers of "positions" were taken for 2D points, since 3D ones do not fit`,
    );
    return 2;
  }
  if (rows % 3 === 0) return 3;
  throw badJson(`the ${rows} numbers of "positions" are not whole points; correct it`);
}

/** The rows of `size` values as rows of `width`, with `filler` in the places left. */
function tableOf({ values }: Rows, size: number, width = size, filler = 0): Table {
  const rows = values.rows / size;
  const page = (index: number): Float64Array => {
    const end = Math.min(rows, (index + 1) * PAGE_ROWS);
    const stored = values.slice(index * PAGE_ROWS * size, end * size) as Float64Array;
    if (size === width) return stored;
    const wide = new Float64Array((stored.length / size) * width).fill(filler);
    for (let i = 0; i < stored.length; i++)
      wide[Math.floor(i / size) * width + (i % size)] = stored[i];
    return wide;
  };
  return { rows, size: width, type: 'float64', page };
}

interface VertexArray {
  readonly size: number;
  page(index: number): Attribute;
}

/** The arrays that have a row for each vertex, by their attribute's name. */
function vertexArrays(arrays: Map<string, Rows>, count: number, unread: string[]) {
  const found = new Map<string, VertexArray>();
  for (const { key, name, sizes } of VERTEX_KEYS) {
    const rows = arrays.get(key);
    if (!rows?.values.rows) continue;
    const size = rows.values.rows / count;
    const isEven = !rows.isNested || (rows.shortest === size && rows.longest === size);
    if (!sizes.includes(size) || !isEven || found.has(name)) {
      unread.push(quote(key));
      continue;
    }
    const table = tableOf(rows, size, name === 'color' ? 4 : size, NaN);
    const page = (index: number): Attribute => {
      const values = table.page(index) as Float64Array;
      return name === 'color' ? writtenColors(values) : createAttribute(name, size, values);
    };
    found.set(name, { size, page });
  }
  return found;
}

async function chooseCodes(job: Job, cells: Rows, points: Table, types?: Rows): Promise<CodesOf> {
  if (!types) return (await areTetrahedra(job, cells, points)) ? simplexCodes : faceCodes;
  return declaredCodes(types, cells.lengths.rows);
}

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  const arrays = new Map<string, Rows>();
  const unread: string[] = [];
  await walkJson(job, reader, rootVisitor(job, arrays, unread), false);
  const [positions, cells] = [arrays.get('positions'), arrays.get('cells')];
  if (!positions) throw badJson(NO_MESH);
  const largest = cells?.largest ?? -1;
  const points = tableOf(positions, dimensionOf(job, positions, largest), 3);
  if (largest >= points.rows)
    throw badJson(`in "cells", ${indexOutOfRange(largest, points.rows, 0)}`);

  const others = vertexArrays(arrays, points.rows, unread);
  if (unread.length > 0) job.warn(`these members of the JSON were left out: ${unread.join(', ')}`);
  const builder = new ListingBuilder(job);
  for (let index = 0; index < pagesFor(points.rows); index++) {
    const vertexAttributes = Array.from(others.values(), (array) => array.page(index));
    builder.addVertices({ positions: points.page(index) as Float64Array, vertexAttributes });
    await job.checkpoint();
  }
  if (cells) {
    const codesOf = await chooseCodes(job, cells, points, arrays.get('cellTypes'));
    for (const batch of cellBatches(cells, codesOf)) {
      builder.addCells(batch);
      await job.checkpoint();
    }
  }
  for (const rows of arrays.values()) rows.dispose();
  const hasAlpha = others.get('color')?.size === 4;
  return { listing: await settleColors(job, builder.finish(), 'vertex', hasAlpha) };
}
