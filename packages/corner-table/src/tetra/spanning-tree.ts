import { Growable } from '@meshpipe/core/internal';
import type { TetraTable } from './table.js';

/**
 * Grows depth-first trees through the faces, with a stack of its own: a branch may be as long as
 * the mesh. A tetrahedron is listed as its tip, the corner across from the face it was entered by.
 */
export class TreeGrower {
  /** The trees so far, one after the other. */
  readonly tips: Uint32Array;
  count = 0;
  readonly isVisited: Uint8Array;
  private readonly stack = new Growable(new Uint32Array(64));

  constructor(private readonly table: TetraTable) {
    this.tips = new Uint32Array(table.tetraCount);
    this.isVisited = new Uint8Array(table.tetraCount);
  }

  /** Visits all that is unvisited and can be reached from `root`, and returns their tips. */
  grow(root: number): Uint32Array {
    const { table, stack, isVisited, tips } = this;
    const start = this.count;
    stack.push(root);
    while (stack.length > 0) {
      const tip = stack.values[--stack.length];
      if (isVisited[tip >> 2]) continue;
      isVisited[tip >> 2] = 1;
      tips[this.count++] = tip;
      const pending = stack.reserve(4);
      for (let flip = 0; flip < 4; flip++) {
        const beyond = table.opposite(tip ^ flip);
        if (!isVisited[beyond >> 2]) pending[stack.length++] = beyond;
      }
    }
    return tips.subarray(start, this.count);
  }
}

/**
 * A depth-first spanning tree for each set of tetrahedra that faces connect. A tree lists a corner
 * `c` of each of its tetrahedra, the root's first. The parent of any other is that of `opposite(c)`.
 */
export function spanningTrees(table: TetraTable): Uint32Array[] {
  const grower = new TreeGrower(table);
  const trees: Uint32Array[] = [];
  for (let tetra = 0; tetra < table.tetraCount; tetra++) {
    if (!grower.isVisited[tetra]) trees.push(grower.grow(4 * tetra));
  }
  return trees;
}
