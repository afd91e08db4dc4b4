import { NONE } from '@meshpipe/core/internal';
import type { BitCoder } from './bit-stream.js';
import { damaged } from './coder.js';

/**
 * An optimal prefix code for counts that both ends know. A symbol with no count cannot be coded,
 * and a lone symbol takes no bits. Of equal counts, a leaf joins the tree first, and the lower
 * symbol.
 */
export class HuffmanCode {
  /** Leaves are the symbols. Inner nodes follow, and have their children side by side. */
  private readonly children: Int32Array;
  /** Where each node is among the children, so twice its parent plus its bit. */
  private readonly slots: Int32Array;
  private readonly path: Uint8Array;
  private readonly size: number;
  private readonly root: number;

  constructor(counts: ArrayLike<number>) {
    const size = (this.size = counts.length);
    this.children = new Int32Array(4 * size);
    this.slots = new Int32Array(2 * size).fill(NONE);
    this.path = new Uint8Array(size);
    const weights = new Float64Array(2 * size);
    weights.set(counts);
    const leaves = Array.from(counts, (_, symbol) => symbol)
      .filter((symbol) => counts[symbol] > 0)
      .sort((a, b) => counts[a] - counts[b]);
    const end = size + leaves.length - 1;
    // Inner nodes are made in order of weight, so two queues serve as a heap.
    for (let slot = 2 * size, leaf = 0, inner = size; slot < 2 * end; slot++) {
      const parent = slot >> 1;
      const isLeaf =
        leaf < leaves.length && (inner === parent || weights[leaves[leaf]] <= weights[inner]);
      const child = isLeaf ? leaves[leaf++] : inner++;
      this.children[slot] = child;
      this.slots[child] = slot;
      weights[parent] += weights[child];
    }
    this.root = leaves.length > 1 ? end - 1 : (leaves[0] ?? NONE);
  }

  /** The bits of a symbol's code. */
  lengthOf(symbol: number): number {
    const { slots, root, path } = this;
    if (!(symbol >= 0 && symbol < this.size && (symbol === root || slots[symbol] !== NONE))) {
      throw new RangeError(`symbol ${symbol} has no count`);
    }
    let length = 0;
    for (let node = symbol; node !== root; node = slots[node] >> 1)
      path[length++] = slots[node] & 1;
    return length;
  }

  code(coder: BitCoder, symbol = 0): number {
    let left = coder.isDecoder ? 0 : this.lengthOf(symbol);
    let node = this.root;
    if (node === NONE) throw damaged('a code has no symbols');
    while (node >= this.size) {
      node = this.children[2 * node + coder.bits(left > 0 ? this.path[--left] : 0, 1)];
    }
    return node;
  }
}

/** Counts the symbols as they come, from 1 each, and keeps a Huffman code near those counts. */
export class AdaptiveHuffmanCode {
  private readonly counts: Float64Array;
  private current: HuffmanCode;
  private seen = 0;
  private due = 1;

  /** @param size Symbols are below it. */
  constructor(size: number) {
    this.counts = new Float64Array(size).fill(1);
    this.current = new HuffmanCode(this.counts);
  }

  code(coder: BitCoder, symbol = 0): number {
    const coded = this.current.code(coder, symbol);
    this.counts[coded]++;
    if (++this.seen === this.due) {
      // A new tree for each eighth more symbols takes less time than mending it after each.
      this.current = new HuffmanCode(this.counts);
      this.due += Math.ceil(this.seen / 8);
    }
    return coded;
  }
}
