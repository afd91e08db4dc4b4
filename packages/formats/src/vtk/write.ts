// Writes version 4.2, which more programs read than 5.1.
import { MeshpipeError, blockLength, convertArray } from '@meshpipe/core/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';
import { cornerField, type Records } from '../records.js';
import { storeCells, typeRuns, type StoredPage } from './stored-cells.js';
import {
  attributeArrays,
  capacityOf,
  encode,
  mapRuns,
  noteArrays,
  positionArray,
  rowsOf,
  type OutputArray,
} from './write-arrays.js';

/** VTK reads a name into a buffer of 256 bytes. */
const LONGEST_NAME = 255;
const LARGEST_COUNT = 2 ** 31 - 1;

/** One word of ASCII that no reader takes for a keyword or a comment. */
function escapeName(name: string): string {
  return Buffer.from(name)
    .toString('latin1')
    .replace(
      /[^!-~]|["#%]|^(?=metadata|null_array)./gi,
      (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    );
}

export function capacity(): Capacity {
  return capacityOf((name) => name !== '' && escapeName(name).length <= LONGEST_NAME);
}

function countedCells(page: StoredPage): Records {
  const field = cornerField(page, convertArray(page.indices, 'uint32'), 1);
  return { count: blockLength(page), fields: [{ ...field, countType: 'uint32' }] };
}

export async function* write(job: Job, listing: Listing, { ascii }: WriteSettings): Parts {
  async function* section(heading: string, records: Iterable<Records>): Parts {
    yield Buffer.from(`${heading}\n`);
    yield* encode(job, records, ascii ? 'ascii' : 'big');
    if (!ascii) yield Buffer.from('\n');
  }
  // Every reader loads all the arrays of a field, and not so all SCALARS or NORMALS.
  async function* field(before: string, arrays: readonly OutputArray[]): Parts {
    if (arrays.length > 0) yield Buffer.from(`${before}FIELD FieldData ${arrays.length}\n`);
    for (const { name, size, rows, scalar, records } of arrays) {
      yield* section(`${escapeName(name)} ${size} ${rows} ${scalar.legacyNames[0]}`, records());
    }
  }

  const { vertexCount, cellCount } = listing;
  const cells = await storeCells(job, listing, false);
  const valueCount = cellCount + cells.cornerCount;
  if (Math.max(vertexCount, valueCount) > LARGEST_COUNT) {
    throw new MeshpipeError('usage', 'the mesh is too large for legacy VTK; write .vtu instead');
  }
  const encoding = ascii ? 'ASCII' : 'BINARY';
  yield Buffer.from(
    `# vtk DataFile Version 4.2\nmeshpipe\n${encoding}\nDATASET UNSTRUCTURED_GRID\n`,
  );
  yield* field('', noteArrays(listing));
  const points = positionArray(job, listing);
  yield* section(`POINTS ${vertexCount} ${points.scalar.legacyNames[0]}`, points.records());
  yield* section(`CELLS ${cellCount} ${valueCount}`, mapRuns(cells.pages(), countedCells));
  const types = mapRuns(typeRuns(cells, cellCount), (run) => convertArray(run, 'uint32'));
  yield* section(`CELL_TYPES ${cellCount}`, rowsOf(types));
  yield* field(`POINT_DATA ${vertexCount}\n`, await attributeArrays(job, listing, 'vertex'));
  yield* field(`CELL_DATA ${cellCount}\n`, await attributeArrays(job, listing, 'cell'));
}
