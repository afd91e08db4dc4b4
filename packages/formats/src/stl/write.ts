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

/** Twelve values for each triangle: its unit normal, or zeros, and then its corners. */
function withNormals(corners: Positions): Float64Array {
  const facets = new Float64Array((corners.length / 9) * 12);
  for (let from = 0, to = 0; from < corners.length; from += 9, to += 12) {
    for (let i = 0; i < 9; i++) facets[to + 3 + i] = corners[from + i];
    const ux = facets[to + 6] - facets[to + 3];
    const uy = facets[to + 7] - facets[to + 4];
    const uz = facets[to + 8] - facets[to + 5];
    const vx = facets[to + 9] - facets[to + 3];
    const vy = facets[to + 10] - facets[to + 4];
    const vz = facets[to + 11] - facets[to + 5];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const length = Math.sqrt(x * x + y * y + z * z);
    if (!(length > 0 && length < Infinity)) continue;
    // Adding 0 turns -0 into 0.
    facets[to] = Math.fround(x / length) + 0;
    facets[to + 1] = Math.fround(y / length) + 0;
    facets[to + 2] = Math.fround(z / length) + 0;
  }
  return facets;
}

function packFacets(corners: Positions, target: Uint8Array): Uint8Array {
  const facets = withNormals(corners);
  const view = new DataView(target.buffer);
  for (let i = 0, at = 0; i < facets.length; at += FACET_BYTES) {
    for (let k = 0; k < 12; k++) view.setFloat32(at + 4 * k, facets[i++], true);
  }
  return target.subarray(0, (facets.length / 12) * FACET_BYTES);
}

export const printFacets = defineTask(import.meta.url, 'printFacets', (corners: Positions) => {
  const printer = new Printer();
  const facets = withNormals(corners);
  const [normalKind, cornerKind] = [new Float32Array(0), corners].map(kindOf);
  const printLine = (keyword: string, start: number, kind: NumberKind): void => {
    printer.ascii(keyword);
    printer.numbers(facets, start, start + 3, kind);
    printer.endLine();
  };
  for (let start = 0; start < facets.length; start += 12) {
    printer.reserve(128 + 12 * NUMBER_BYTES);
    printLine('facet normal ', start, normalKind);
    printer.ascii(' outer loop\n');
    for (let corner = 1; corner <= 3; corner++)
      printLine('  vertex ', start + 3 * corner, cornerKind);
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
    for await (const corners of slices()) yield packFacets(corners, target);
  }
}
