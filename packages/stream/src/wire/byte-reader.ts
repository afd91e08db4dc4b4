/** Writes some bytes at the start of `target` and tells how many. 0 means the end. */
export type Fill = (target: Uint8Array) => Promise<number>;

/** Reads exact amounts from a file or a pipe, copying each byte at most once. */
export class ByteReader {
  /** How many bytes have been consumed. */
  position = 0;
  private readonly fill: Fill;
  private ahead: Uint8Array = new Uint8Array(0);
  private isExhausted = false;

  constructor(fill: Fill) {
    this.fill = fill;
  }

  static from(blocks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): ByteReader {
    const iterator =
      Symbol.asyncIterator in blocks ? blocks[Symbol.asyncIterator]() : blocks[Symbol.iterator]();
    let block: Uint8Array = new Uint8Array(0);
    return new ByteReader(async (target) => {
      while (block.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        block = next.value;
      }
      const count = Math.min(block.length, target.length);
      target.set(block.subarray(0, count));
      block = block.subarray(count);
      return count;
    });
  }

  /** Fills `target` and returns the count, which is short only at the end. */
  async readInto(target: Uint8Array): Promise<number> {
    let count = Math.min(this.ahead.length, target.length);
    target.set(this.ahead.subarray(0, count));
    this.ahead = this.ahead.subarray(count);
    while (count < target.length && !this.isExhausted) {
      const added = await this.fill(target.subarray(count));
      this.isExhausted = added === 0;
      count += added;
    }
    this.position += count;
    return count;
  }

  /** The next `length` bytes in a new buffer; fewer only at the end. */
  async read(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, await this.readInto(bytes));
  }

  /** Like `read`, but the bytes stay to be read. Do not change them. */
  async peek(length: number): Promise<Uint8Array> {
    if (this.ahead.length < length) this.unread(await this.read(length));
    return this.ahead.subarray(0, length);
  }

  /** Puts the bytes that were read last back, and keeps a reference to them. */
  unread(bytes: Uint8Array): void {
    this.ahead = this.ahead.length === 0 ? bytes : Buffer.concat([bytes, this.ahead]);
    this.position -= bytes.length;
  }

  async isAtEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }
}
