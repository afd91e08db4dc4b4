import type { Job } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { COUNT_TOO_LOW, CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { quote } from '../text/characters.js';
import { Assembler, type Piece } from './assembler.js';
import { POLY_DATA_LISTS, type CellList } from './cell-list.js';
import { Cursor } from './cursor.js';
import { SIGNATURE } from './format.js';
import { LegacyScanner } from './legacy-scanner.js';
import { readCells } from './read-cells.js';
import { DataReader, isAttributeKind, type DataSection } from './read-data.js';
import { scalarOfType } from './scalars.js';
import type { StoredArray } from './stored-array.js';

/** What the keywords of a file have brought. */
interface Sections {
  readonly arrays: Map<string, StoredArray>;
  readonly cells: Map<string, Pick<CellList, 'connectivity' | 'ends'>>;
  readonly data: Map<string, DataSection>;
}

const CELL_KEYWORDS: readonly string[] = [
  'CELLS',
  ...POLY_DATA_LISTS.map(({ keyword }) => keyword),
];
const ENCODING_AND_DATASET = /^\s*(ASCII|BINARY)\s+(#.*\s+)*DATASET\s/i;

/** Reads up to the type of the data set, and returns it. */
export async function readHeader(scanner: LegacyScanner): Promise<string> {
  const { cursor } = scanner;
  if (!SIGNATURE.test(await cursor.peek(256))) {
    throw cursor.fault('a VTK file starts with "# vtk DataFile Version"; check the format');
  }
  await cursor.skipBlanks();
  await cursor.skipLine();
  await cursor.skipBlanks();
  // The title is any text, and may be an empty line.
  if (!ENCODING_AND_DATASET.test(await cursor.peek(256))) await cursor.skipLine();
  const encoding = await scanner.keyword();
  if ((encoding !== 'ASCII' && encoding !== 'BINARY') || (await scanner.keyword()) !== 'DATASET') {
    throw cursor.fault('ASCII or BINARY, and then DATASET, should follow the title; correct that');
  }
  scanner.isBinary = encoding === 'BINARY';
  return scanner.keyword();
}

async function readMeshHeader(scanner: LegacyScanner): Promise<string> {
  const dataset = await readHeader(scanner);
  if (dataset === 'UNSTRUCTURED_GRID' || dataset === 'POLYDATA') return dataset;
  const fault = `the data set is ${quote(dataset)}, and only UNSTRUCTURED_GRID and POLYDATA are read`;
  const other = dataset === 'STRUCTURED_POINTS' ? ', or contour it with isosurface' : '';
  throw scanner.fault(`${fault}; save it as an unstructured grid${other}`);
}

async function readSections(scanner: LegacyScanner, assembler: Assembler): Promise<Sections> {
  const { arrays, cells, data }: Sections = {
    arrays: new Map(),
    cells: new Map(),
    data: new Map(),
  };
  const dataReader = new DataReader(scanner, assembler);
  for (let title = await scanner.keyword(); title; title = await scanner.keyword()) {
    if (arrays.has(title) || cells.has(title)) {
      throw scanner.fault(`${title} comes twice; save each mesh in a file of its own`);
    } else if (title === 'POINTS') {
      const count = await scanner.count();
      const scalar = scanner.scalarOf(await scanner.typeName());
      arrays.set(title, await scanner.read({ title, scalar, size: 3 }, 3 * count));
    } else if (title === 'CELL_TYPES') {
      const spec = { title, scalar: scalarOfType('int32'), size: 1, mayBeRegular: true };
      arrays.set(title, await scanner.read(spec, await scanner.count()));
    } else if (CELL_KEYWORDS.includes(title)) {
      cells.set(title, await readCells(scanner, title));
    } else if (title === 'POINT_DATA' || title === 'CELL_DATA') {
      const rows = await scanner.count();
      dataReader.section = data.get(title) ?? { keyword: title, rows, arrays: [] };
      checkCount(title, rows, dataReader.section.rows);
      data.set(title, dataReader.section);
    } else if (title === 'FIELD') {
      await dataReader.readField();
    } else if (isAttributeKind(title)) {
      await dataReader.readAttribute(title);
    } else if (/^[-+.\d]/.test(title)) {
      throw scanner.fault(`more follows than an array declares, so ${COUNT_TOO_LOW}`);
    } else {
      throw scanner.fault(`${quote(title)} is not a keyword of VTK; check the counts before it`);
    }
  }
  if (!arrays.has('POINTS')) throw scanner.fault(`POINTS is missing, so ${CUT_SHORT}`);
  return { arrays, cells, data };
}

function checkCount(title: string, count: number, expected: number): void {
  if (count !== expected) {
    throw faultAt(title, `it has ${count} entries and should have ${expected}, so ${CUT_SHORT}`);
  }
}

function pieceOf({ arrays, cells, data }: Sections): Omit<Piece, 'dispose'> {
  const [points, types, grid] = [
    arrays.get('POINTS'),
    arrays.get('CELL_TYPES'),
    cells.get('CELLS'),
  ];
  checkCount('CELL_TYPES', types?.length ?? 0, grid?.ends.length ?? 0);
  const cellLists: CellList[] = grid && types ? [{ ...grid, types }] : [];
  for (const { keyword, type } of POLY_DATA_LISTS) {
    const list = cells.get(keyword);
    if (list) cellLists.push({ ...list, types: type });
  }
  const dataOf = (keyword: string, rows: number): DataSection['arrays'] => {
    const section = data.get(keyword);
    if (section?.arrays.length) checkCount(keyword, section.rows, rows);
    return section?.arrays ?? [];
  };
  const cellCount = cellLists.reduce((sum, { ends }) => sum + ends.length, 0);
  const pointData = dataOf('POINT_DATA', (points?.length ?? 0) / 3);
  return { points, cellLists, pointData, cellData: dataOf('CELL_DATA', cellCount) };
}

export async function read(job: Job, input: Input): Promise<MeshSource> {
  const scanner = new LegacyScanner(new Cursor(job, input));
  const dataset = await readMeshHeader(scanner);
  const assembler = new Assembler(job);
  const sections = await readSections(scanner, assembler);
  await assembler.add({ ...pieceOf(sections), dispose: () => scanner.dispose() });
  const listing = await assembler.finish();
  if (dataset === 'UNSTRUCTURED_GRID' && sections.cells.size === 0 && listing.vertexCount > 0) {
    job.warn('the grid has no CELLS; if it is more than points, the file was cut short');
  }
  return { listing };
}
