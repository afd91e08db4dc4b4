import { createAttribute, findNonFinite, range, type Attribute } from '@meshpipe/core/internal';
import { ListingBuilder, defineTask, runTasksBorrowing } from '@meshpipe/stream/internal';
import type { ByteReader, Job, Listing } from '@meshpipe/stream/internal';
import { distinctPoints } from '../distinct-points.js';
import { shiftIndices, triangleBatch } from '../faces.js';
import { COUNT_TOO_LOW, CUT_SHORT, NOT_FINITE, faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { Scratch } from '../scratch.js';
import { latin1 } from '../text/characters.js';
import { FACET_BYTES, HEADER_BYTES, TITLE_BYTES, declaredCount } from './format.js';

const BLOCK_FACETS = 16_384;
const NORMAL_BYTES = 12;
const COLOR_FLAG = 0x8000;

const cornerScratch = new Scratch(new Int32Array(0));

interface FacetBlock {
  readonly bytes: Uint8Array;
  /** Where it starts in the file. */
  readonly position: number;
  readonly weld: boolean;
  /** Set by Materialise's software, whose flag and order are the reverse of VisCAM's. */
  readonly baseColor?: Uint8Array;
}

/** Five bits for each channel, in the two spare bytes of a facet. */
function readColors({ bytes, baseColor }: FacetBlock): Attribute[] {
  const count = bytes.length / FACET_BYTES;
  let colors: Uint8Array | undefined;
  for (let facet = 0; facet < count; facet++) {
    const end = (facet + 1) * FACET_BYTES;
    const word = bytes[end - 2] | (bytes[end - 1] << 8);
    const isFlagged = word >= COLOR_FLAG;
    if (!baseColor && !isFlagged) continue;
    colors ??= new Uint8Array(3 * count);
    for (let channel = 0; channel < 3; channel++) {
      const bits = (word >> (5 * (baseColor ? channel : 2 - channel))) & 31;
      const own = (bits << 3) | (bits >> 2);
      colors[3 * facet + channel] = baseColor && isFlagged ? baseColor[channel] : own;
    }
  }
  return colors ? [createAttribute('color', 3, colors)] : [];
}

function copyCorners(view: DataView, words: Int32Array): void {
  for (let at = NORMAL_BYTES, i = 0; i < words.length; at += FACET_BYTES) {
    for (let k = 0; k < 9; k++) words[i++] = view.getInt32(at + 4 * k, true);
  }
}

export const decodeFacets = defineTask(import.meta.url, 'decodeFacets', (block: FacetBlock) => {
  const { bytes, position, weld } = block;
  const length = (9 * bytes.length) / FACET_BYTES;
  const words = cornerScratch.atLeast(length).subarray(0, length);
  copyCorners(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), words);
  const corners = new Float32Array(words.buffer, 0, length);
  // Welding each block first keeps most of the soup out of the spool, and changes no result.
  const { distinct, numbers } = weld
    ? distinctPoints(corners)
    : { distinct: corners, numbers: range(0, corners.length / 3) };
  if (findNonFinite(distinct) >= 0) {
    const facet = Math.floor(findNonFinite(corners) / 3);
    throw faultAt(`byte ${position + FACET_BYTES * facet}`, NOT_FINITE);
  }
  return { positions: distinct, indices: numbers, colors: readColors(block) };
});

/** Checks the count against the bytes after the header. Less than a facet may be padding. */
function checkCount(declared: number, bodyBytes: number): void {
  const held = Math.floor(bodyBytes / FACET_BYTES);
  if (declared === held || (declared === 0 && bodyBytes % FACET_BYTES === 0)) return;
  const fault = `the header declares ${declared} triangles and the file holds ${held}`;
  const place = `byte ${HEADER_BYTES + FACET_BYTES * Math.min(declared, held)}`;
  throw faultAt(
    place,
    declared > held ? `${fault}; ${CUT_SHORT}` : `${fault}, so ${COUNT_TOO_LOW}`,
  );
}

/** Each block is overwritten by the next. */
async function* facetBlocks(reader: ByteReader, settings: Omit<FacetBlock, 'bytes' | 'position'>) {
  const buffer = new Uint8Array(BLOCK_FACETS * FACET_BYTES);
  for (;;) {
    const { position } = reader;
    const length = await reader.readInto(buffer);
    if (length < FACET_BYTES) return;
    yield { ...settings, position, bytes: buffer.subarray(0, length - (length % FACET_BYTES)) };
  }
}

export async function readBinary(
  job: Job,
  { reader, size }: Input,
  weld: boolean,
): Promise<Listing> {
  const header = await reader.read(HEADER_BYTES);
  if (header.length < HEADER_BYTES) {
    throw faultAt(`byte ${header.length}`, `the file ends inside the STL header; ${CUT_SHORT}`);
  }
  const declared = declaredCount(header);
  if (size !== undefined) checkCount(declared, size - HEADER_BYTES);
  const mark = latin1(header.subarray(0, TITLE_BYTES - 3)).indexOf('COLOR=');
  const baseColor = mark < 0 ? undefined : header.subarray(mark + 6, mark + 9);

  const builder = new ListingBuilder(job);
  builder.addVertices({ positions: new Float32Array(0), vertexAttributes: [] });
  const start = reader.position;
  const blocks = facetBlocks(reader, { weld, baseColor });
  for await (const { positions, indices, colors } of runTasksBorrowing(job, decodeFacets, blocks)) {
    builder.addCells(triangleBatch(shiftIndices(indices, builder.vertexCount), colors));
    builder.addVertices({ positions, vertexAttributes: [] });
  }
  checkCount(declared, reader.position - start);
  if (declared !== builder.cellCount) {
    job.warn(
      `the STL header declares 0 triangles; its size holds ${builder.cellCount}, which were read`,
    );
  }
  return builder.finish();
}
