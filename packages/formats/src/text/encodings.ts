import type { ByteReader } from '@meshpipe/stream/internal';
import { isControl } from './characters.js';

type Utf16 = 'utf-16le' | 'utf-16be';

const SAMPLE_UNITS = 512;
/** The header and count of a binary STL, which may start with anything but has a zero byte. */
const STL_HEADER_BYTES = 84;

/** The form of UTF-16 that a file has, marked or not: its text is mostly ASCII, with no controls. */
export function utf16Of(head: Uint8Array): Utf16 | undefined {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const units = Math.min(SAMPLE_UNITS, head.length >> 1);
  const fits = (isLittle: boolean): boolean => {
    let ascii = 0;
    for (let i = 0; i < units; i++) {
      const unit = view.getUint16(2 * i, isLittle);
      if (isControl(unit)) return false;
      if (unit < 128 || unit === 0xfeff) ascii++;
    }
    return ascii > units / 2;
  };
  if (fits(true)) return 'utf-16le';
  return fits(false) ? 'utf-16be' : undefined;
}

export async function* utf16ToUtf8(
  blocks: AsyncIterable<Uint8Array>,
  encoding: Utf16,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const block of blocks) yield Buffer.from(decoder.decode(block, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Skips UTF-8's mark, which some tools add again on each save. */
export async function skipByteOrderMark(reader: ByteReader): Promise<void> {
  for (;;) {
    const head = await reader.peek(STL_HEADER_BYTES);
    if (head[0] !== 0xef || head[1] !== 0xbb || head[2] !== 0xbf || head.includes(0)) return;
    await reader.read(3);
  }
}
