import type { ByteSource } from '../vtk/binary-runs.js';
import { isBlank, type Cursor } from '../vtk/cursor.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) =>
  ALPHABET.indexOf(String.fromCharCode(byte)),
);
const [PADDING, LESS_THAN] = Buffer.from('=<');
/** Short enough for its string to die young. */
const STEP_CHARACTERS = 64 * 1024;

/**
 * Decodes one array, and consumes no more of the text than was asked for. An array's header may be
 * encoded apart from its data, so padding can come in the middle.
 */
export class Base64Source implements ByteSource {
  private readonly cursor: Cursor;
  /** The lowest `bitCount` bits are decoded but not yet given out. */
  private bits = 0;
  private bitCount = 0;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  async readInto(target: Uint8Array): Promise<number> {
    const { cursor } = this;
    let count = 0;
    while (count < target.length && (await cursor.ensure(1))) {
      if (cursor.bytes[cursor.at] === LESS_THAN) break;
      const rest = target.subarray(count);
      const added = this.bitCount === 0 ? this.decodeGroups(rest) : 0;
      // One byte at a time up to the next group, and else a whole step of text with blanks in it.
      const most = this.bitCount === 0 ? STEP_CHARACTERS : 1;
      count += added || this.decodeSlowly(rest.subarray(0, most));
    }
    return count;
  }

  /** Passes the padding after the last byte. */
  async finish(): Promise<void> {
    const { cursor } = this;
    while ((await cursor.skipBlanks()) && cursor.bytes[cursor.at] === PADDING) cursor.at++;
  }

  /** Whole groups of four digits, natively; 0 if there is anything else among them. */
  private decodeGroups(target: Uint8Array): number {
    const { bytes, at, available } = this.cursor;
    const groups = Math.floor(Math.min(target.length / 3, available / 4, STEP_CHARACTERS / 4));
    const text = bytes.toString('latin1', at, at + 4 * groups);
    const buffer = Buffer.from(target.buffer, target.byteOffset, 3 * groups);
    if (groups === 0 || buffer.write(text, 'base64') < buffer.length) return 0;
    this.cursor.at += text.length;
    return buffer.length;
  }

  private decodeSlowly(target: Uint8Array): number {
    const { cursor } = this;
    const { bytes } = cursor;
    let count = 0;
    for (; count < target.length && cursor.at < bytes.length; cursor.at++) {
      const byte = bytes[cursor.at];
      if (DIGITS[byte] >= 0) {
        this.bits = (this.bits << 6) | DIGITS[byte];
        this.bitCount += 6;
        if (this.bitCount >= 8) target[count++] = this.bits >> (this.bitCount -= 8);
      } else if (byte === PADDING) {
        this.bitCount = 0;
      } else if (byte === LESS_THAN) {
        break;
      } else if (!isBlank(byte)) {
        throw cursor.fault('an array has a character that is not base64; copy the file again');
      }
    }
    return count;
  }
}
