import { ListingBuilder, type ByteReader, type Job } from '@meshpipe/stream/internal';
import { settleColors } from '../colors.js';
import type { MeshSource } from '../format.js';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { NumberRows } from '../text/number-rows.js';
import { readHeader, type Header } from './header.js';
import { readFaces, readVertices } from './read-body.js';
import { FaceReader } from './read-faces.js';
import { VertexReader } from './read-vertices.js';

const CLOSING_BRACES = /^[}\s]*$/;

async function openRows(job: Job, reader: ByteReader, header: Header): Promise<NumberRows> {
  if (header.isLittle === undefined) return NumberRows.ofText(job, reader, header.lineCount + 1);
  const { binaryRows } = await import('./binary-rows.js');
  return new NumberRows(binaryRows(reader, header), 1, 'record');
}

export async function read(job: Job, { reader, size = Infinity }: Input): Promise<MeshSource> {
  const header = await readHeader(reader);
  const { vertexCount, faceCount } = header;
  if (4 * (vertexCount + faceCount) > size) {
    const fault = `${vertexCount} vertices and ${faceCount} faces do not fit in the file's ${size} bytes`;
    throw faultAt(`line ${header.lineCount}`, `${fault}; ${CUT_SHORT}`);
  }
  const rows = await openRows(job, reader, header);
  const builder = new ListingBuilder(job);
  const vertices = new VertexReader(header);
  await readVertices(job, rows, vertices, vertexCount, builder);
  const faces = new FaceReader(vertexCount);
  await readFaces(job, rows, faces, faceCount, builder);
  await rows.expectEnd(CLOSING_BRACES);
  if (vertices.ignored > 0) {
    const advice = 'start the file with NOFF if they are normals, or COFF if they are colours';
    job.warn(`${vertices.ignored} further numbers of each OFF vertex were left out; ${advice}`);
  }
  const listing = await settleColors(job, builder.finish(), 'vertex', vertices.colorSize === 4);
  return { listing: await settleColors(job, listing, 'cell', faces.hasAlpha) };
}
