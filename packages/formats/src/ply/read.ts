import {
  ListingBuilder,
  PAGE_ROWS,
  TASK_BYTES,
  type Job,
  type Release,
} from '@meshpipe/stream/internal';
import type { MeshSource } from '../format.js';
import { CUT_SHORT, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { withoutAttribute } from '../listing-views.js';
import { quote } from '../text/characters.js';
import type { Ragged } from './attribute-reader.js';
import { needMore, openBody } from './body.js';
import {
  cellDecoder,
  findCorners,
  findIndexList,
  skippingDecoder,
  vertexDecoder,
  type Context,
  type Decoder,
} from './decoders.js';
import { readHeader, type Element, type Header } from './header.js';
import { parseComments } from './notes.js';

/** Refuses counts that the file is too small for, before any of it is read. */
function checkCounts({ encoding, elements }: Header, size: number): void {
  let least = 0;
  for (const { name, count, properties, place } of elements) {
    for (const { scalar, length = scalar } of properties) {
      least += count * (encoding === 'ascii' ? 1 : length.bytes);
    }
    if (least <= size) continue;
    const fault = `${count} ${quote(name)} records do not fit in the file's ${size} bytes`;
    throw faultAt(place, `${fault}; ${CUT_SHORT}`);
  }
}

/** The listing holds a page of records, its joined copy and that packed, while it collects them. */
function reservePage(job: Job, { name, count, properties }: Element): Release {
  const recordBytes = properties.reduce((sum, { scalar }) => sum + scalar.bytes, 0);
  const bytes = 3 * Math.min(count, PAGE_ROWS) * recordBytes;
  return job.reserve(Math.max(0, bytes - TASK_BYTES), `a page of ${quote(name)} records`);
}

function decoderOf(context: Context, element: Element, skipped: string[]): Decoder {
  const { name, place } = element;
  if (name === 'vertex') return vertexDecoder(context, element);
  const corners = name === 'face' || name === 'edge' ? findCorners(element) : undefined;
  if (corners) return cellDecoder(context, element, corners);
  if (name === 'face') throw faultAt(place, 'the faces have no list vertex_indices; rename theirs');
  skipped.push(`the element ${quote(name)}`);
  return skippingDecoder(context, element);
}

async function readElement(
  job: Job,
  context: Context,
  element: Element,
  skipped: string[],
): Promise<readonly Ragged[]> {
  const { name, count, properties } = element;
  const strips = name === 'tristrips' && findIndexList(element);
  if (strips) {
    const others = properties.filter((property) => property !== strips);
    skipped.push(...others.map((property) => `the strip property ${quote(property.name)}`));
    await (await import('./strips.js')).readStrips(job, context, element, strips);
    return [];
  }
  const decoder = decoderOf(context, element, skipped);
  const release = reservePage(job, element);
  for (let done = 0; done < count;) {
    await job.checkpoint();
    const taken = decoder.decode(count - done);
    if (taken === 0) await needMore(context.body, done, count, name);
    done += taken;
  }
  release();
  return decoder.attributes?.ragged ?? [];
}

export async function read(job: Job, { reader, size }: Input): Promise<MeshSource> {
  const header = await readHeader(reader);
  checkCounts(header, size ?? Infinity);
  const { metadata, notes } = parseComments(header.comments);
  const vertices = header.elements.find(({ name }) => name === 'vertex');
  const builder = new ListingBuilder(job);
  const body = await openBody(job, reader, header);
  const context = { body, builder, notes, vertexCount: vertices?.count ?? 0 };
  if (vertices?.count === 0 && vertices.properties[0]?.scalar.type === 'float32') {
    builder.addVertices({ positions: new Float32Array(0), vertexAttributes: [] });
  }
  const skipped: string[] = [];
  const ragged: Ragged[] = [];
  for (const element of header.elements) {
    if (element.count > 0) ragged.push(...(await readElement(job, context, element, skipped)));
  }
  await body.expectEnd();

  let listing = builder.finish(metadata);
  for (const { domain, name, property } of ragged) {
    listing = withoutAttribute(listing, domain, name);
    skipped.push(`the list ${quote(property)}, whose lengths vary or are too great`);
  }
  if (skipped.length > 0) job.warn(`a mesh has no place for ${skipped.join('; ')}`);
  return { listing };
}
