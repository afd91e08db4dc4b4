// Writes one piece, with its arrays as text or else raw and appended.
import { blockLength, type TypedArray } from '@meshpipe/core/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import { isNormalOrUv, type Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';
import { cornerField, type Records } from '../records.js';
import { Scratch } from '../scratch.js';
import { INT64, scalarOfType } from '../vtk/scalars.js';
import { endRuns, storeCells, typeRuns, type StoredCells } from '../vtk/stored-cells.js';
import {
  attributeArrays,
  capacityOf,
  encode,
  mapRuns,
  noteArrays,
  positionArray,
  rowsOf,
  type OutputArray,
} from '../vtk/write-arrays.js';
import { escape } from './xml.js';

/** A line of markup, or an array in its place. */
type Item = string | OutputArray;

const HEADER_BYTES = 8;
const LONGEST_NAME = 4096;
const ROOT =
  '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">';

export function capacity(): Capacity {
  return capacityOf((name) => escape(name) !== '' && escape(name).length <= LONGEST_NAME);
}

/** Whole numbers in an array that has the bytes of 64-bit integers. */
function asInt64(values: TypedArray): Float64Array {
  const words = new Int32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    words[2 * i] = values[i];
    words[2 * i + 1] = Math.floor(values[i] / 2 ** 32);
  }
  return new Float64Array(words.buffer);
}

function* faceEndRuns(cells: StoredCells): Generator<Float64Array> {
  let start = 0;
  for (const { faces = [], faceEnds = new Float64Array(0) } of cells.pages()) {
    yield faceEnds.map((end) => (end < 0 ? end : start + end));
    start += faces.length;
  }
}

function cellArrays(listing: Listing, cells: StoredCells, ascii: boolean): OutputArray[] {
  const { cellCount, vertexCount } = listing;
  const isWide = Math.max(vertexCount, cells.cornerCount, cells.faceValueCount) >= 2 ** 31;
  const scratch = new Scratch(new Int32Array(0));
  const stored = (values: TypedArray): TypedArray => {
    if (isWide) return ascii ? values : asInt64(values);
    // Below 2^31, the two 32-bit types have the same bytes and digits.
    if (values instanceof Uint32Array) return values;
    const narrow = scratch.atLeast(values.length).subarray(0, values.length);
    narrow.set(values);
    return narrow;
  };
  const scalar = isWide ? INT64 : scalarOfType('int32');
  const list = (name: string, rows: number, records: Iterable<Records>): OutputArray => ({
    name,
    scalar,
    size: 1,
    rows,
    records: () => records,
  });
  const numbers = (runs: Iterable<TypedArray>) => rowsOf(mapRuns(runs, stored));
  const corners = mapRuns(cells.pages(), (page) => ({
    count: blockLength(page),
    fields: [cornerField(page, stored(page.indices), 1)],
  }));
  const types = typeRuns(cells, cellCount);
  const faces = mapRuns(cells.pages(), (page) => page.faces ?? new Float64Array(0));
  const ofPolyhedra = [
    list('faces', cells.faceValueCount, numbers(faces)),
    list('faceoffsets', cellCount, numbers(faceEndRuns(cells))),
  ];
  return [
    list('connectivity', cells.cornerCount, corners),
    list('offsets', cellCount, numbers(endRuns(cells, cellCount, isWide ? 'float64' : 'uint32'))),
    { ...list('types', cellCount, rowsOf(types)), scalar: scalarOfType('uint8') },
    ...(listing.cellCounts.polyhedron ? ofPolyhedra : []),
  ];
}

/** The attributes that VTK should take for the normals, the texture coordinates and the colours. */
export function rolesOf({ attributes }: Listing, domain: 'vertex' | 'cell'): string {
  const roles = attributes[domain].map((spec) => {
    if (spec.name === 'color') return ' Scalars="color"';
    if (!isNormalOrUv(spec)) return '';
    return spec.name === 'uv' ? ' TCoords="uv"' : ' Normals="normal"';
  });
  return roles.join('');
}

async function itemsOf(job: Job, listing: Listing, ascii: boolean): Promise<Item[]> {
  const element = (name: string, arrays: readonly OutputArray[], roles = ''): Item[] =>
    arrays.length > 0 ? [`<${name}${roles}>`, ...arrays, `</${name}>`] : [];
  const data = async (name: string, domain: 'vertex' | 'cell'): Promise<Item[]> =>
    element(name, await attributeArrays(job, listing, domain), rolesOf(listing, domain));
  return [
    '<?xml version="1.0"?>',
    ROOT,
    '<UnstructuredGrid>',
    ...element('FieldData', noteArrays(listing)),
    `<Piece NumberOfPoints="${listing.vertexCount}" NumberOfCells="${listing.cellCount}">`,
    ...element('Points', [positionArray(job, listing)]),
    ...element('Cells', cellArrays(listing, await storeCells(job, listing, true), ascii)),
    ...(await data('PointData', 'vertex')),
    ...(await data('CellData', 'cell')),
    '</Piece>',
    '</UnstructuredGrid>',
  ];
}

function openTag({ name, scalar, size, rows }: OutputArray): string {
  const components = size > 1 ? ` NumberOfComponents="${size}"` : '';
  return `<DataArray type="${scalar.name}" Name="${escape(name)}"${components} NumberOfTuples="${rows}"`;
}

async function* writeText(job: Job, items: readonly Item[]): Parts {
  for (const item of items) {
    if (typeof item === 'string') {
      yield Buffer.from(`${item}\n`);
    } else {
      yield Buffer.from(`${openTag(item)} format="ascii">\n`);
      yield* encode(job, item.records(), 'ascii');
      yield Buffer.from('</DataArray>\n');
    }
  }
}

const byteLength = ({ rows, size, scalar }: OutputArray): number => (rows * size * scalar.bits) / 8;

async function* writeAppended(job: Job, items: readonly Item[]): Parts {
  // The last tag's data comes first. meshio rewrites each offset as it goes and looks for the next
  // from the top, so in the other order it may find a tag that it has already rewritten.
  const arrays = items.filter((item) => typeof item !== 'string').reverse();
  let offset = arrays.reduce((sum, array) => sum + HEADER_BYTES + byteLength(array), 0);
  const lines = items.map((item) => {
    if (typeof item === 'string') return item;
    offset -= HEADER_BYTES + byteLength(item);
    return `${openTag(item)} format="appended" offset="${offset}"/>`;
  });
  yield Buffer.from(`${lines.join('\n')}\n<AppendedData encoding="raw">\n_`);
  for (const array of arrays) {
    yield new Uint8Array(BigUint64Array.of(BigInt(byteLength(array))).buffer);
    yield* encode(job, array.records(), 'little');
  }
  yield Buffer.from('\n</AppendedData>\n');
}

export async function* write(job: Job, listing: Listing, { ascii = false }: WriteSettings): Parts {
  yield* (ascii ? writeText : writeAppended)(job, await itemsOf(job, listing, ascii));
  yield Buffer.from('</VTKFile>\n');
}
