// Plain bits, the highest first. Prefix codes need no more, and a range coder serves them too.
import { Growable } from '@meshpipe/core/internal';
import { damaged, type Coder } from './coder.js';
import { POWERS_OF_TWO } from './powers.js';

export type BitCoder = Pick<Coder, 'isDecoder' | 'bits'>;

export class BitWriter implements BitCoder {
  readonly isDecoder = false;
  bitCount = 0;
  private readonly bytes = new Growable(new Uint8Array(1024));

  bits(value: number, count: number): number {
    const { bytes } = this;
    for (let left = count - 1; left >= 0; left--) {
      const place = this.bitCount++ % 8;
      if (place === 0) bytes.push(0);
      bytes.values[bytes.length - 1] |= ((value / POWERS_OF_TWO[left]) & 1) << (7 - place);
    }
    return value;
  }

  finish(): Uint8Array {
    return this.bytes.view();
  }
}

/** It throws rather than read past the end. */
export class BitReader implements BitCoder {
  readonly isDecoder = true;
  private readonly bytes: Uint8Array;
  private position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  bits(_: number, count: number): number {
    const end = this.position + count;
    if (end > 8 * this.bytes.length) throw damaged('it ends early');
    let value = 0;
    for (let at = this.position; at < end; at++) {
      value = 2 * value + ((this.bytes[Math.floor(at / 8)] >> (7 - (at % 8))) & 1);
    }
    this.position = end;
    return value;
  }
}
