// What a parser needs, in a few hundred bytes: a browser has no CRC-32, and msgpackr would take a
// quarter of the decoder's size.
import type { ParserTools } from './parser.js';

const CRC_OF_BYTE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array, before = 0): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_OF_BYTE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** From the tag 0xca on: how each is read, and its bytes. */
const NUMBERS = [
  ['getFloat32', 4],
  ['getFloat64', 8],
  ['getUint8', 1],
  ['getUint16', 2],
  ['getUint32', 4],
  ['getBigUint64', 8],
  ['getInt8', 1],
  ['getInt16', 2],
  ['getInt32', 4],
  ['getBigInt64', 8],
] as const;

/** Maps, lists, strings and numbers, which are all that a frame may have. It throws for the rest. */
function readMessagePack(bytes: Uint8Array): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const texts = new TextDecoder('utf-8', { ignoreBOM: true });
  let at = 0;
  function number(tag: number): number {
    const [get, size] = NUMBERS[tag - 0xca];
    return Number(view[get]((at += size) - size));
  }
  const text = (length: number): string => texts.decode(bytes.subarray(at, (at += length)));
  // It grows as it reads, so a false length runs into the end and allocates nothing.
  function list<T>(length: number, item: () => T): T[] {
    const items: T[] = [];
    while (items.length < length) items.push(item());
    return items;
  }
  const map = (length: number): object =>
    Object.fromEntries(list(length, () => [value() as string, value()] as const));
  function value(): unknown {
    const tag = view.getUint8(at++);
    if (tag < 0x80) return tag;
    if (tag < 0x90) return map(tag - 0x80);
    if (tag < 0xa0) return list(tag - 0x90, value);
    if (tag < 0xc0) return text(tag - 0xa0);
    if (tag < 0xd9) return number(tag);
    if (tag < 0xdc) return text(number(0xcc + tag - 0xd9));
    if (tag < 0xde) return list(number(0xcd + tag - 0xdc), value);
    if (tag < 0xe0) return map(number(0xcd + tag - 0xde));
    return tag - 0x100;
  }
  const whole = value();
  if (at !== bytes.length) throw new RangeError('the value does not fill its bytes');
  return whole;
}

export const PORTABLE_TOOLS: ParserTools = { crc32, readMessagePack };
