import { NONE } from './arrays.js';
import { withCapacity } from './growable.js';

/** The slot that holds `key`, or the empty one where it belongs. Fibonacci hashing. */
function slotOf(slots: Int32Array, keyOf: Float64Array, key: number): number {
  const folded = (key | 0) ^ Math.imul((key * 2 ** -32) | 0, 0x85ebca6b);
  const mask = slots.length - 1;
  let slot = Math.imul(folded, 0x9e3779b1) >>> Math.clz32(mask);
  for (let entry = slots[slot]; entry !== 0 && keyOf[entry - 1] !== key; entry = slots[slot]) {
    slot = (slot + 1) & mask;
  }
  return slot;
}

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
    index.addAll(keys);
    return index;
  }

  /** The index of `key`, or NONE. */
  find(key: number): number {
    return this.slots[slotOf(this.slots, this.keyOf, key)] - 1;
  }

  has(key: number): boolean {
    return this.find(key) !== NONE;
  }

  /** The index of `key`, which is the former `size` if the key is new. */
  add(key: number): number {
    const slot = slotOf(this.slots, this.keyOf, key);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.keyOf[this.size++] = key;
    this.slots[slot] = this.size;
    if (this.size === this.keyOf.length) this.grow();
    return this.size - 1;
  }

  addAll(keys: Uint32Array | Float64Array): void {
    for (let i = 0; i < keys.length; i++) this.add(keys[i]);
  }

  /** The index of each key. All must be here. */
  findAll(keys: Uint32Array | Float64Array): Uint32Array {
    const indices = new Uint32Array(keys.length);
    const { slots, keyOf } = this;
    for (let i = 0; i < keys.length; i++) indices[i] = slots[slotOf(slots, keyOf, keys[i])] - 1;
    return indices;
  }

  /** The keys by index, not copied. */
  keys(): Float64Array {
    return this.keyOf.subarray(0, this.size);
  }

  private grow(): void {
    this.keyOf = withCapacity(this.keyOf, this.size + 1);
    this.slots = new Int32Array(2 * this.keyOf.length);
    for (let i = 0; i < this.size; i++)
      this.slots[slotOf(this.slots, this.keyOf, this.keyOf[i])] = i + 1;
  }
}
