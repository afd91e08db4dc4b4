import { NONE } from './arrays.js';
import { withCapacity } from './growable.js';
import { hashInteger } from './random.js';

/** Numbers distinct integer keys below 2^53 as 0, 1, 2, … in the order they are first added. */
export class KeyIndex {
  size = 0;
  private keyOf: Float64Array;
  /** Open addressing, at most half full. A slot holds an index plus one, or 0. */
  private slots: Int32Array;

  constructor(expectedSize = 16) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(16, expectedSize)));
    this.keyOf = new Float64Array(capacity);
    this.slots = new Int32Array(2 * capacity);
  }

  static of(keys: Float64Array): KeyIndex {
    const index = new KeyIndex(keys.length);
    for (let i = 0; i < keys.length; i++) index.add(keys[i]);
    return index;
  }

  /** The index of `key`, or NONE. */
  find(key: number): number {
    return this.slots[this.slotOf(key)] - 1;
  }

  has(key: number): boolean {
    return this.find(key) !== NONE;
  }

  /** The index of `key`, which is the former `size` if the key is new. */
  add(key: number): number {
    const slot = this.slotOf(key);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.keyOf[this.size++] = key;
    this.slots[slot] = this.size;
    if (this.size === this.keyOf.length) this.grow();
    return this.size - 1;
  }

  /** The keys by index, not copied. */
  keys(): Float64Array {
    return this.keyOf.subarray(0, this.size);
  }

  private slotOf(key: number): number {
    const { slots, keyOf } = this;
    const mask = slots.length - 1;
    let slot = hashInteger(key) & mask;
    while (slots[slot] !== 0 && keyOf[slots[slot] - 1] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    this.keyOf = withCapacity(this.keyOf, this.size + 1);
    this.slots = new Int32Array(2 * this.keyOf.length);
    for (let i = 0; i < this.size; i++) this.slots[this.slotOf(this.keyOf[i])] = i + 1;
  }
}
