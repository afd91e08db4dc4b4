import { convertArray, type Bounds } from '@meshpipe/core/internal';
import { ListingBuilder, MIB, runTasksBorrowing } from '@meshpipe/stream/internal';
import type { ByteReader, Job, Listing } from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { COUNT_TOO_LOW, CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { valuesNamed, withAttribute, withoutAttribute } from '../listing-views.js';
import { coordinateSystemOf } from './coordinate-system.js';
import { decodePoints, type PointBatch, type PointLayout } from './decode.js';
import { readHeader, readRecords, skipTo, type Header } from './header.js';
import { pointFields, type PointField } from './point-layout.js';

const BLOCK_BYTES = MIB;
/** These stay even where they are 0 throughout. */
const ALWAYS_KEPT = ['intensity', 'classification'];

async function* plainBlocks(
  { reader, size = Infinity }: Input,
  header: Header,
  layout: PointLayout,
) {
  const { pointCount, recordBytes } = header;
  const end = reader.position + pointCount * recordBytes;
  const cutShort = (at: number): Error =>
    faultAt(
      `byte ${at}`,
      `the data ends before the last of the ${pointCount} points; ${CUT_SHORT}`,
    );
  if (end > size) throw cutShort(size);
  const buffer = new Uint8Array(BLOCK_BYTES - (BLOCK_BYTES % recordBytes));
  while (reader.position < end) {
    const records = buffer.subarray(0, Math.min(buffer.length, end - reader.position));
    if ((await reader.readInto(records)) < records.length) throw cutShort(reader.position);
    yield { records, layout };
  }
  if (!header.hasTail && (await reader.peek(recordBytes)).length === recordBytes) {
    throw faultAt(
      `byte ${end}`,
      `more follows than the header's ${pointCount} points, so ${COUNT_TOO_LOW}`,
    );
  }
}

async function batchesOf(
  job: Job,
  input: Input,
  header: Header,
  layout: PointLayout,
): Promise<AsyncIterable<PointBatch>> {
  if (!header.isCompressed)
    return runTasksBorrowing(job, decodePoints, plainBlocks(input, header, layout));
  const [{ zippedChunks }, { unzipPoints }] = await Promise.all([
    import('./chunks.js'),
    import('./unzip.js'),
  ]);
  return runTasksBorrowing(job, unzipPoints, zippedChunks(job, input.reader, header, layout));
}

async function allRecords(
  reader: ByteReader,
  { extended, records }: Header,
): Promise<Header['records']> {
  if (extended.count === 0) return records;
  await skipTo(reader, extended.start, 'the extended records');
  return { ...records, ...(await readRecords(reader, extended.count, true)) };
}

/** Without the fields that were never filled, and with colours as bytes if that is all they use. */
function withUsedFields(
  whole: Listing,
  fields: readonly PointField[],
  usedBits: Uint16Array,
): Listing {
  return whole.attributes.vertex.reduce((listing, spec, at) => {
    const { name } = spec;
    const isOffset = fields[at].scaling?.some(([, offset]) => offset !== 0);
    if (usedBits[at] === 0 && !isOffset && !ALWAYS_KEPT.includes(name)) {
      return withoutAttribute(listing, 'vertex', name);
    }
    if (name !== 'color' || spec.type !== 'uint16' || usedBits[at] > 255) return listing;
    return withAttribute(listing, 'vertex', { ...spec, type: 'uint8' }, (attributes) =>
      convertArray(valuesNamed(attributes, name), 'uint8'),
    );
  }, whole);
}

function isWithin({ min, max }: Bounds, header: Header): boolean {
  return header.scales.every((scale, axis) => {
    const slack = 2 * Math.abs(scale);
    return min[axis] >= header.min[axis] - slack && max[axis] <= header.max[axis] + slack;
  });
}

export async function read(job: Job, input: Input): Promise<MeshSource> {
  const warn = (message: string): void => job.warn(message);
  const header = await readHeader(input.reader);
  const { recordBytes, scales, offsets } = header;
  const fields = pointFields(header, warn);
  const builder = new ListingBuilder(job);
  const usedBits = new Uint16Array(fields.length);
  for await (const batch of await batchesOf(job, input, header, {
    recordBytes,
    scales,
    offsets,
    fields,
  })) {
    builder.addVertices(batch);
    batch.usedBits.forEach((bits, at) => (usedBits[at] |= bits));
  }
  const records = await allRecords(input.reader, header);
  const listing = builder.finish(coordinateSystemOf(records, header.prefersWkt, warn));
  // Neither LAS nor LAZ has a checksum, so this is the only sign of damage to the points.
  if (listing.vertexCount > 0 && !isWithin(listing.bounds, header)) {
    warn("points lie outside the header's bounds; either those are stale or the file is damaged");
  }
  return { listing: withUsedFields(listing, fields, usedBits) };
}
