// Writes the layout of docs/stream-format.md, as parts that its caller sends on.
import { Growable, type Bounds, type Metadata } from '@meshpipe/core/internal';
import { PREFIX_BYTES } from '../parcel-layout.js';
import { packInParts } from '../parcel.js';
import {
  CHECKSUM_BYTES,
  FOOTER_BYTES,
  VERSION_BYTES,
  toLittleEndian,
  type Container,
  type Crc32,
} from './container.js';
import { metadataFields, type HeaderFrame, type TrailerFrame } from './schema.js';

/** The fields of a chunk's frame, and what the trailer says of it. */
export interface ChunkRecord {
  readonly fields: object;
  readonly box: Bounds;
  /** Those that no earlier chunk held. */
  readonly vertices: number;
  readonly cells: number;
}

/** The bytes of one frame, in parts. They share memory with `value`. */
export function printFrame(value: unknown, crc32: Crc32): Uint8Array[] {
  const checksumOf = (...parts: Uint8Array[]): Uint8Array =>
    toLittleEndian(
      parts.reduce((sum, part) => crc32(part, sum), 0),
      CHECKSUM_BYTES,
    );
  const [head, ...arrays] = packInParts(value);
  const lengths = head.subarray(0, PREFIX_BYTES);
  const description = head.subarray(PREFIX_BYTES);
  const opening = new Uint8Array(head.length + CHECKSUM_BYTES);
  opening.set([...lengths, ...checksumOf(lengths)]);
  opening.set(description, PREFIX_BYTES + CHECKSUM_BYTES);
  return [opening, ...arrays, checksumOf(description, ...arrays)];
}

export class StreamPrinter {
  position = 0;
  private readonly crc32: Crc32;
  private readonly offsets = new Growable(new Float64Array(16));
  private readonly boxes = new Growable(new Float64Array(16));
  private vertices = 0;
  private cells = 0;

  constructor(crc32: Crc32) {
    this.crc32 = crc32;
  }

  header({ magic, version }: Container, metadata?: Metadata): Uint8Array[] {
    const codes = Array.from(magic, (character) => character.charCodeAt(0));
    const opening = Uint8Array.of(...codes, ...toLittleEndian(version, VERSION_BYTES));
    const frame: HeaderFrame = { kind: 'header', metadata: metadataFields(metadata) };
    return this.counted([opening, ...printFrame(frame, this.crc32)]);
  }

  chunk({ fields, box, vertices, cells }: ChunkRecord): Uint8Array[] {
    this.offsets.push(this.position);
    this.boxes.append([...box.min, ...box.max]);
    this.vertices += vertices;
    this.cells += cells;
    return this.counted(printFrame({ kind: 'chunk', ...fields }, this.crc32));
  }

  trailer(): Uint8Array[] {
    const { offsets, boxes, vertices, cells } = this;
    const totals = { chunks: offsets.length, vertices, cells };
    const frame: TrailerFrame = {
      kind: 'trailer',
      ...totals,
      offsets: offsets.view(),
      boxes: boxes.view(),
    };
    const footer = toLittleEndian(this.position, FOOTER_BYTES);
    return this.counted([...printFrame(frame, this.crc32), footer]);
  }

  private counted(parts: Uint8Array[]): Uint8Array[] {
    for (const part of parts) this.position += part.length;
    return parts;
  }
}
