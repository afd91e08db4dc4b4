// Reads the layout of docs/stream-format.md. It does no input itself, so that the same checks serve
// a pipe, a file that is read in parts, and bytes in a browser.
import { MeshpipeError, type Metadata } from '@meshpipe/core';
import { LARGEST_PARCEL, PREFIX_BYTES, openParcel, parcelLength } from '../parcel-layout.js';
import {
  CHECKSUM_BYTES,
  FOOTER_BYTES,
  MAGIC_BYTES,
  VERSION_BYTES,
  damagedFrame,
  fromLittleEndian,
  interpretFrame,
  startsLike,
  type Container,
  type Crc32,
} from './container.js';
import {
  metadataFields,
  validateMetadata,
  type HeaderFrame,
  type Totals,
  type TrailerFrame,
} from './schema.js';

/** It yields how many bytes it wants, and is given them in a new buffer; fewer only at the end. */
export type Parse<T> = Generator<number, T, Uint8Array>;

export interface ParserTools {
  readonly crc32: Crc32;
  readonly readMessagePack: (bytes: Uint8Array) => unknown;
}

/** A frame with a sound checksum, whose other fields are yet to be checked. */
export interface Frame {
  readonly start: number;
  readonly fields: { readonly kind?: unknown };
}

export class StreamParser {
  position: number;
  /** Set once it has been read. */
  trailer: Frame | undefined;
  private readonly tools: ParserTools;

  constructor(tools: ParserTools, position = 0) {
    this.tools = tools;
    this.position = position;
  }

  *header(container: Container): Parse<Metadata> {
    if (!startsLike(container, yield* this.exactly(MAGIC_BYTES))) {
      throw new MeshpipeError('input', `this is not ${container.name}: its first bytes are wrong`);
    }
    const version = fromLittleEndian(yield* this.exactly(VERSION_BYTES));
    if (version !== container.version) {
      const advice = version > container.version ? 'upgrade meshpipe' : 'it is damaged';
      throw new MeshpipeError(
        'input',
        `the stream has format version ${version}, and this meshpipe reads version ` +
          `${container.version}; ${advice}`,
      );
    }
    const { start, fields } = yield* this.frame();
    if (fields.kind !== 'header') throw damagedFrame(start, 'it should be the header');
    return interpretFrame(start, () => {
      const metadata = metadataFields((fields as HeaderFrame).metadata);
      validateMetadata(metadata);
      return metadata;
    });
  }

  /** Undefined after the last chunk, once the stream has ended as it should. */
  *nextChunk(): Parse<Frame | undefined> {
    for (;;) {
      const frame = yield* this.frame();
      const { kind } = frame.fields;
      if (kind === 'chunk') return frame;
      if (kind === 'trailer') return yield* this.footer(frame);
      if (typeof kind !== 'string' || kind === 'header') {
        throw damagedFrame(frame.start, 'it has no kind, or is a second header');
      }
    }
  }

  /** Call after the last chunk, with what was read. */
  checkTotals({ chunks, vertices, cells }: Totals): void {
    const told = this.trailer?.fields as TrailerFrame | undefined;
    if (told?.chunks === chunks && told.vertices === vertices && told.cells === cells) return;
    throw damagedFrame(
      this.trailer?.start ?? this.position,
      `its totals are not the ${chunks} chunks, ${vertices} vertices and ${cells} cells read`,
    );
  }

  /** The lengths have a checksum of their own, so that a damaged one is never believed. */
  *frame(): Parse<Frame> {
    const start = this.position;
    const lengths = yield* this.checked(PREFIX_BYTES, start);
    const length = parcelLength(lengths);
    if (length > LARGEST_PARCEL) throw damagedFrame(start, 'it claims more than 2 GiB');
    const rest = yield* this.checked(length - PREFIX_BYTES, start);
    const open = (): unknown => openParcel(lengths, rest, this.tools.readMessagePack);
    const fields = interpretFrame(start, open, 'its description is not MessagePack');
    return { start, fields: fields ?? {} };
  }

  private *footer(trailer: Frame): Parse<undefined> {
    this.trailer = trailer;
    if (fromLittleEndian(yield* this.exactly(FOOTER_BYTES)) !== trailer.start) {
      throw damagedFrame(trailer.start, 'the last 8 bytes do not point at it');
    }
    if ((yield 1).length === 0) return;
    throw new MeshpipeError(
      'input',
      `more follows the end of the stream at byte ${this.position}; to join streams, use merge`,
    );
  }

  private *checked(length: number, start: number): Parse<Uint8Array> {
    const bytes = yield* this.exactly(length + CHECKSUM_BYTES);
    const content = bytes.subarray(0, length);
    if (this.tools.crc32(content) === fromLittleEndian(bytes.subarray(length))) return content;
    throw damagedFrame(start, 'its checksum does not match; make or copy the stream again');
  }

  private *exactly(length: number): Parse<Uint8Array> {
    const bytes = yield length;
    this.position += bytes.length;
    if (bytes.length === length) return bytes;
    throw new MeshpipeError(
      'input',
      `the stream ends at byte ${this.position}, before its trailer is whole; ` +
        'the file was cut short, or the stage that wrote it failed',
    );
  }
}

/** Runs a step of `parser` on bytes that can be had at once, from any position. */
export function parseNow<T>(
  parser: StreamParser,
  step: Parse<T>,
  read: (position: number, length: number) => Uint8Array,
): T {
  let state = step.next();
  while (!state.done) state = step.next(read(parser.position, state.value));
  return state.value;
}
