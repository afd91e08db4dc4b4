// After their counts, the nodes and the elements are those of a plane OFF file, numbered from 1.
import { ListingBuilder, type Job } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { readFaces, readVertices } from '../off/read-body.js';
import { FaceReader } from '../off/read-faces.js';
import { VertexReader } from '../off/read-vertices.js';
import { HeaderLines } from '../text/header-lines.js';
import { NumberRows } from '../text/number-rows.js';

const PLAIN_NODES = {
  dimension: 2,
  isHomogeneous: false,
  hasNormal: false,
  hasColor: false,
  hasUv: false,
};

async function readCount(rows: NumberRows, what: string): Promise<number> {
  while (rows.at === rows.values.length) {
    if (await rows.more()) continue;
    throw faultAt(rows.place(), `the number of ${what} is missing; ${CUT_SHORT}`);
  }
  const count = rows.values[rows.at];
  if (!Number.isSafeInteger(count) || count < 0 || rows.endOfRow(rows.at) > rows.at + 1) {
    throw faultAt(rows.place(), `the number of ${what} belongs here, alone on its line`);
  }
  rows.at++;
  return count;
}

export async function read(job: Job, { reader }: Input): Promise<MeshSource> {
  const lines = new HeaderLines(reader);
  // The first line that is no comment names the type of the domain.
  let line = await lines.next();
  while (line === '' || line?.startsWith('#')) line = await lines.next();
  const rows = NumberRows.ofText(job, reader, lines.line + 1);
  const builder = new ListingBuilder(job);
  const nodeCount = await readCount(rows, 'nodes');
  await readVertices(job, rows, new VertexReader(PLAIN_NODES), nodeCount, builder);
  const elementCount = await readCount(rows, 'elements');
  await readFaces(job, rows, new FaceReader(nodeCount, 1), elementCount, builder);
  do rows.at = rows.values.length;
  while (await rows.more());
  job.warn('the lists of Dirichlet and Neumann nodes are left out');
  return { listing: builder.finish() };
}
