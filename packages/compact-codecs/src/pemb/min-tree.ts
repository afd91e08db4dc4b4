// The least of each eight values, of each eight of those, and so on. The levels share one array.
import { NONE } from '@meshpipe/core/internal';
import type { Words } from './words.js';

const FAN_SHIFT = 3;
const LAST_CHILD = 7;

/** Where each level starts, from the leaves up, and where the root's ends. */
function levelStarts(leafCount: number): Int32Array {
  const starts = [0, leafCount];
  for (let count = leafCount; count > 1;) {
    count = (count + LAST_CHILD) >> FAN_SHIFT;
    starts.push(starts[starts.length - 1] + count);
  }
  return Int32Array.from(starts);
}

export const nodesFor = (leafCount: number): number => levelStarts(leafCount).at(-1) ?? 0;

export function buildMinTree(leaves: Int32Array): Int32Array {
  const starts = levelStarts(leaves.length);
  const nodes = new Int32Array(nodesFor(leaves.length)).fill(2 ** 31 - 1);
  nodes.set(leaves);
  for (let level = 0; level + 2 < starts.length; level++) {
    for (let node = starts[level]; node < starts[level + 1]; node++) {
      const parent = starts[level + 1] + ((node - starts[level]) >> FAN_SHIFT);
      nodes[parent] = Math.min(nodes[parent], nodes[node]);
    }
  }
  return nodes;
}

export class MinTree {
  private readonly nodes: Words;
  private readonly starts: Int32Array;

  constructor(nodes: Words, leafCount: number) {
    this.nodes = nodes;
    this.starts = levelStarts(leafCount);
  }

  /** The first leaf after `leaf` that is at most `limit`, or NONE. */
  after(leaf: number, limit: number): number {
    const { nodes, starts } = this;
    let level = 0;
    let node = leaf + 1;
    for (; ; node++) {
      for (; (node & LAST_CHILD) === 0; level++) node >>= FAN_SHIFT;
      if (starts[level] + node >= starts[level + 1]) return NONE;
      if (nodes.get(starts[level] + node) <= limit) break;
    }
    while (level-- > 0) {
      node <<= FAN_SHIFT;
      while (nodes.get(starts[level] + node) > limit) node++;
    }
    return node;
  }

  /** The last leaf before `leaf` that is at most `limit`, or NONE. */
  before(leaf: number, limit: number): number {
    const { nodes, starts } = this;
    let level = 0;
    let node = leaf;
    do {
      if (node === 0) return NONE;
      for (; (node & LAST_CHILD) === 0; level++) node >>= FAN_SHIFT;
    } while (nodes.get(starts[level] + --node) > limit);
    while (level-- > 0) {
      node = (node << FAN_SHIFT) + LAST_CHILD;
      while (nodes.get(starts[level] + node) > limit) node--;
    }
    return node;
  }
}
