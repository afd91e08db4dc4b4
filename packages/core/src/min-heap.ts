import { withCapacity } from './growable.js';

/** Integers by priority, the least first. An item may be in it several times. */
export class MinHeap {
  size = 0;
  private items = new Uint32Array(64);
  private priorities = new Float64Array(64);

  /** The priority of the item that `pop` would give. */
  get least(): number {
    return this.priorities[0];
  }

  push(item: number, priority: number): void {
    let slot = this.size++;
    if (slot === this.items.length) {
      this.items = withCapacity(this.items, this.size);
      this.priorities = withCapacity(this.priorities, this.size);
    }
    const { items, priorities } = this;
    while (slot > 0 && priorities[(slot - 1) >> 1] > priority) {
      const parent = (slot - 1) >> 1;
      items[slot] = items[parent];
      priorities[slot] = priorities[parent];
      slot = parent;
    }
    items[slot] = item;
    priorities[slot] = priority;
  }

  /** It must not be empty. */
  pop(): number {
    const { items, priorities } = this;
    const first = items[0];
    const last = --this.size;
    let slot = 0;
    for (let child = 1; child < last; child = 2 * slot + 1) {
      if (child + 1 < last && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priorities[last]) break;
      items[slot] = items[child];
      priorities[slot] = priorities[child];
      slot = child;
    }
    items[slot] = items[last];
    priorities[slot] = priorities[last];
    return first;
  }
}
