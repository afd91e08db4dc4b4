// Turns binary OFF into the rows of numbers that its text form would have.
import { Growable, range } from '@meshpipe/core/internal';
import { MIB, type ByteReader } from '@meshpipe/stream/internal';
import { COUNT_TOO_LOW, CUT_SHORT, faultAt } from '../io/failures.js';
import { isPadding } from '../text/characters.js';
import type { NumberBlock } from '../text/number-rows.js';
import { widthOf, type Header } from './header.js';

const BLOCK_BYTES = MIB;

class RecordDecoder {
  /** How many vertices and faces have been read. */
  done = 0;
  private readonly header: Header;
  /** Geomview ends each face with a count of colour values; little-endian writers mostly do not. */
  private hasColorCounts: boolean | undefined;

  constructor(header: Header) {
    this.header = header;
    this.hasColorCounts = header.isLittle ? undefined : true;
  }

  /** The whole records at the start of `bytes`, and how many bytes they take. */
  decode(bytes: Uint8Array): [NumberBlock, number] {
    const { vertexCount, faceCount, isLittle, hasColor } = this.header;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const wordCount = bytes.length >> 2;
    const integerAt = (word: number): number =>
      word < wordCount ? view.getUint32(4 * word, isLittle) : Infinity;
    const values = new Float64Array(wordCount);
    const rowEnds = new Growable(new Uint32Array(1024));
    let [word, count] = [0, 0];
    for (; this.done < vertexCount + faceCount; this.done++) {
      const isFace = this.done >= vertexCount;
      const integers = isFace ? 1 + integerAt(word) : 0;
      if (word + integers > wordCount) break;
      // No face has 0 corners, so a 0 after the first one is a count of colour values.
      if (isFace) this.hasColorCounts ??= integerAt(word + integers) === 0;
      const skipped = isFace && this.hasColorCounts ? 1 : 0;
      const ofFace = skipped ? integerAt(word + integers) : 0;
      const floats = isFace ? ofFace : widthOf(this.header) + (hasColor ? 4 : 0);
      if (word + integers + skipped + floats > wordCount) break;
      for (let i = 0; i < integers; i++) values[count++] = integerAt(word++);
      word += skipped;
      for (let i = 0; i < floats; i++) values[count++] = view.getFloat32(4 * word++, isLittle);
      rowEnds.push(count);
    }
    const rowLines = range(0, rowEnds.length);
    return [{ values: values.subarray(0, count), rowEnds: rowEnds.view(), rowLines }, 4 * word];
  }
}

/** Blocks of rows, each with the number of its first record, from 1. */
export async function* binaryRows(
  reader: ByteReader,
  header: Header,
): AsyncGenerator<[NumberBlock, number]> {
  const decoder = new RecordDecoder(header);
  const total = header.vertexCount + header.faceCount;
  while (decoder.done < total) {
    const first = decoder.done + 1;
    const bytes = await reader.read(BLOCK_BYTES);
    const [block, used] = decoder.decode(bytes);
    reader.unread(bytes.subarray(used));
    if (used === 0) {
      const fault = `record ${first} of ${total} is not whole or is over ${BLOCK_BYTES / MIB} MiB`;
      throw faultAt(`byte ${reader.position}`, `${fault}; ${CUT_SHORT}`);
    }
    yield [block, first];
  }
  if (!isPadding(await reader.peek(64))) {
    throw faultAt(
      `byte ${reader.position}`,
      `more follows than the header declares, so ${COUNT_TOO_LOW}`,
    );
  }
}
