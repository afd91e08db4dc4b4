import { Growable } from '@meshpipe/core/internal';
import { BVH_STACK_SIZE, type Bvh } from './bvh.js';

function boxesMeet(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (a[6 * i + axis] > b[6 * j + 3 + axis] || b[6 * j + axis] > a[6 * i + 3 + axis])
      return false;
  }
  return true;
}

/** Finds the items of a tree whose boxes meet or touch a box. Made to be reused. */
export class BoxSearch {
  private readonly bvh: Bvh;
  private readonly itemBoxes: Float64Array;
  private readonly nodes = new Uint32Array(BVH_STACK_SIZE);
  private readonly found = new Growable(new Uint32Array(64));

  /** @param itemBoxes Those that the tree was built from. */
  constructor(bvh: Bvh, itemBoxes: Float64Array) {
    this.bvh = bvh;
    this.itemBoxes = itemBoxes;
  }

  /** The items for box `index` of `queries`. They are valid until the next call. */
  find(queries: Float64Array, index: number): Growable<Uint32Array> {
    const { nodes, found, itemBoxes } = this;
    const { boxes, links, items } = this.bvh;
    found.length = 0;
    nodes[0] = 0;
    for (let height = items.length > 0 ? 1 : 0; height > 0;) {
      const node = nodes[--height];
      if (!boxesMeet(boxes, node, queries, index)) continue;
      const link = links[2 * node];
      const length = links[2 * node + 1];
      if (length === 0) {
        nodes[height++] = link;
        nodes[height++] = node + 1;
      }
      for (let at = link; at < link + length; at++) {
        if (boxesMeet(itemBoxes, items[at], queries, index)) found.push(items[at]);
      }
    }
    return found;
  }
}
