import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  MeshpipeError,
  gatherRows,
  type CellBatch,
  type Positions,
} from '@meshpipe/core/internal';
import { triangulateCells } from '@meshpipe/geometry/internal';
import {
  Shelf,
  defineTask,
  joinRows,
  nest,
  positionTable,
  runTasksBorrowing,
} from '@meshpipe/stream/internal';
import type { Job, Listing } from '@meshpipe/stream/internal';
import type { Capacity } from '../capacity.js';
import type { Parts, WriteSettings } from '../format.js';

import { NUMBER_BYTES, Printer, kindOf, type NumberKind } from '../text/printer.js';
import { FACET_BYTES, HEADER_BYTES, TITLE_BYTES } from './format.js';

const FACES = CELL_TYPE_NAMES.filter((type) => CELL_TYPES[type].dimension === 2);
/** About 3 MB of text. */
const SLICE_FACETS = 8192;

export function capacity({ ascii }: WriteSettings): Capacity {
  return {
    cells: FACES,
    cutsFaces: true,
    isSoup: true,
    precision: ascii ? undefined : 'float32',
    attribute: () => false,
  };
}

/** Puts the unit normal of the triangle that starts at `from`, or zeros, in `normal`. */
function findNormal(corners: Positions, from: number, normal: Float64Array): void {
  const ux = corners[from + 3] - corners[from];
  const uy = corners[from + 4] - corners[from + 1];
  const uz = corners[from + 5] - corners[from + 2];
  const vx = corners[from + 6] - corners[from];
  const vy = corners[from + 7] - corners[from + 1];
  const vz = corners[from + 8] - corners[from + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const length = Math.sqrt(x * x + y * y + z * z);
  const hasArea = length > 0 && length < Infinity;
  // Adding 0 turns -0 into 0.
  normal[0] = hasArea ? Math.fround(x / length) + 0 : 0;
  normal[1] = hasArea ? Math.fround(y / length) + 0 : 0;
  normal[2] = hasArea ? Math.fround(z / length) + 0 : 0;
}

function packFacets(corners: Positions, target: DataView): void {
  const normal = new Float64Array(3);
  for (let from = 0, at = 0; from < corners.length; from += 9, at += FACET_BYTES) {
    findNormal(corners, from, normal);
    for (let k = 0; k < 3; k++) target.setFloat32(at + 4 * k, normal[k], true);
    for (let k = 0; k < 9; k++) target.setFloat32(at + 12 + 4 * k, corners[from + k], true);
  }
}

export const printFacets = defineTask(import.meta.url, 'printFacets', (corners: Positions) => {
  const printer = new Printer();
  const [normal, points] = [new Float64Array(3), new Float64Array(corners)];
  const [normalKind, cornerKind] = [new Float32Array(0), corners].map(kindOf);
  const printLine = (keyword: string, values: Float64Array, start: number, kind: NumberKind) => {
    printer.ascii(keyword);
    printer.numbers(values, start, start + 3, kind);
    printer.endLine();
  };
  for (let start = 0; start < corners.length; start += 9) {
    printer.reserve(128 + 12 * NUMBER_BYTES);
    findNormal(corners, start, normal);
    printLine('facet normal ', normal, 0, normalKind);
    printer.ascii(' outer loop\n');
    for (let at = start; at < start + 9; at += 3) printLine('  vertex ', points, at, cornerKind);
    printer.ascii(' endloop\nendfacet\n');
  }
  return printer.result();
});

export const cutFaces = defineTask(
  import.meta.url,
  'cutFaces',
  ({ cells, corners }: { cells: CellBatch; corners: Positions }) => {
    const triangles = gatherRows(corners, 3, triangulateCells(cells, corners).corners);
    return { count: triangles.length / 9, triangles: nest(triangles) };
  },
);

/** The corner positions of all triangles. A binary file starts with their count. */
async function listTriangles(job: Job, listing: Listing) {
  const joined = joinRows(job, positionTable(listing), listing.cellPages, (page) => page.indices);
  async function* pages() {
    for await (const [cells, rows] of joined) yield { cells, corners: rows as Positions };
  }
  async function* asTheyAre(): AsyncGenerator<Positions> {
    for await (const { corners } of pages()) yield corners;
  }
  const triangleCount = listing.cellCounts.triangle ?? 0;
  if (triangleCount === listing.cellCount) return { count: triangleCount, pages: asTheyAre() };
  const shelf = new Shelf<Positions>(job);
  let count = 0;
  for await (const cut of runTasksBorrowing(job, cutFaces, pages())) {
    count += cut.count;
    shelf.pushPacked(cut.triangles);
  }
  return { count, pages: shelf.borrow() };
}

function binaryHeader(count: number): Uint8Array {
  if (count >= 2 ** 32) {
    throw new MeshpipeError('usage', 'binary STL holds under 2^32 triangles; use --ascii or PLY');
  }
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('Binary STL');
  header.writeUInt32LE(count, TITLE_BYTES);
  return header;
}

export async function* write(job: Job, listing: Listing, { ascii }: WriteSettings): Parts {
  const { count, pages } = await listTriangles(job, listing);
  const advance = job.phase('writing', 'cells', count);
  async function* slices(): AsyncGenerator<Positions> {
    for await (const corners of pages) {
      for (let start = 0; start < corners.length; start += 9 * SLICE_FACETS) {
        await job.checkpoint();
        yield corners.subarray(start, start + 9 * SLICE_FACETS);
      }
      advance(corners.length / 9);
    }
  }
  if (ascii) {
    yield Buffer.from('solid mesh\n');
    yield* runTasksBorrowing(job, printFacets, slices());
    yield Buffer.from('endsolid mesh\n');
  } else {
    yield binaryHeader(count);
    const target = new Uint8Array(SLICE_FACETS * FACET_BYTES);
    for await (const corners of slices()) {
      packFacets(corners, new DataView(target.buffer));
      yield target.subarray(0, (corners.length / 9) * FACET_BYTES);
    }
  }
}
