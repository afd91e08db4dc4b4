import { Growable, keepSpecimen, range } from '@meshpipe/core/internal';

/**
 * A bounding volume hierarchy, as plain data. Node 0 is the root, and the first child of an inner
 * node follows it. A tree of no items has no nodes.
 */
export interface Bvh {
  /** Least x, y, z, then greatest x, y, z, of each node. */
  readonly boxes: Float64Array;
  /** Two a node. Inner: its second child, and 0. Leaf: its start in `items`, and its length. */
  readonly links: Uint32Array;
  readonly items: Uint32Array;
}

const LEAF_ITEMS = 4;
/** Below this depth, nodes are halved by count, whatever their shape. */
const SPATIAL_DEPTH = 48;
/** A traversal that stacks both children never holds more nodes than this. */
export const BVH_STACK_SIZE = SPATIAL_DEPTH + 34;

class BvhBuilder {
  readonly boxes: Growable<Float64Array>;
  readonly links: Growable<Uint32Array>;
  readonly items: Uint32Array;
  private readonly itemBoxes: Float64Array;

  constructor(itemBoxes: Float64Array) {
    this.itemBoxes = itemBoxes;
    this.items = range(0, itemBoxes.length / 6);
    const expectedNodes = Math.ceil(0.75 * this.items.length);
    this.boxes = new Growable(new Float64Array(6 * expectedNodes));
    this.links = new Growable(new Uint32Array(2 * expectedNodes));
  }

  addNode(start: number, end: number, depth: number): number {
    const node = this.links.length / 2;
    this.links.push(start);
    this.links.push(end - start);
    this.boxes.reserve(6);
    this.boxes.length += 6;
    if (end - start <= LEAF_ITEMS) {
      this.fitLeaf(node, start, end);
      return node;
    }
    let middle = depth < SPATIAL_DEPTH ? this.partition(start, end) : start;
    if (middle === start || middle === end) middle = (start + end) >>> 1;
    this.addNode(start, middle, depth + 1);
    this.linkChildren(node, this.addNode(middle, end, depth + 1));
    return node;
  }

  private fitLeaf(node: number, start: number, end: number): void {
    const { itemBoxes, items } = this;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let i = start; i < end; i++) {
        least = Math.min(least, itemBoxes[6 * items[i] + axis]);
        greatest = Math.max(greatest, itemBoxes[6 * items[i] + 3 + axis]);
      }
      this.boxes.values[6 * node + axis] = least;
      this.boxes.values[6 * node + 3 + axis] = greatest;
    }
  }

  private linkChildren(node: number, second: number): void {
    const boxes = this.boxes.values;
    for (let k = 0; k < 6; k++) {
      const a = boxes[6 * (node + 1) + k];
      const b = boxes[6 * second + k];
      boxes[6 * node + k] = k < 3 ? Math.min(a, b) : Math.max(a, b);
    }
    this.links.values[2 * node] = second;
    this.links.values[2 * node + 1] = 0;
  }

  /** Splits at the middle of the axis along which a sample of the centres spreads most. */
  private partition(start: number, end: number): number {
    const { itemBoxes, items } = this;
    const step = 1 + ((end - start) >>> 5);
    let widest = -1;
    let splitAxis = 0;
    let split = 0;
    for (let axis = 0; axis < 3; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let i = start; i < end; i += step) {
        const twiceCentre = itemBoxes[6 * items[i] + axis] + itemBoxes[6 * items[i] + 3 + axis];
        if (twiceCentre < least) least = twiceCentre;
        if (twiceCentre > greatest) greatest = twiceCentre;
      }
      if (greatest - least <= widest) continue;
      widest = greatest - least;
      splitAxis = axis;
      split = (least + greatest) / 2;
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      const item = items[i];
      if (itemBoxes[6 * item + splitAxis] + itemBoxes[6 * item + 3 + splitAxis] < split) {
        items[i] = items[middle];
        items[middle++] = item;
      }
    }
    return middle;
  }
}

const emptyBuilder = (): object => new BvhBuilder(new Float64Array(0));

/** @param itemBoxes Six values an item, laid out like a node's box. */
export function buildBvh(itemBoxes: Float64Array): Bvh {
  const builder = new BvhBuilder(itemBoxes);
  if (builder.items.length > 0) builder.addNode(0, builder.items.length, 0);
  keepSpecimen(emptyBuilder);
  return { boxes: builder.boxes.view(), links: builder.links.view(), items: builder.items };
}

/** The squared distance from a point to box `index` of `boxes`; 0 inside. */
// prettier-ignore
export function squaredGapToBox(
  boxes: Float64Array, index: number,
  x: number, y: number, z: number,
): number {
  const at = 6 * index;
  const dx = gapToInterval(x, boxes[at], boxes[at + 3]);
  const dy = gapToInterval(y, boxes[at + 1], boxes[at + 4]);
  const dz = gapToInterval(z, boxes[at + 2], boxes[at + 5]);
  return dx * dx + dy * dy + dz * dz;
}

function gapToInterval(value: number, least: number, greatest: number): number {
  if (value < least) return least - value;
  return value > greatest ? value - greatest : 0;
}
