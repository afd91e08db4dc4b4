import { NONE } from '@meshpipe/core/internal';
import { BVH_STACK_SIZE, buildBvh, squaredGapToBox, type Bvh } from './bvh.js';
import { Probe } from './closest-point.js';

/** Triangles ready for proximity queries, as plain data. A segment or point repeats a vertex. */
export interface TriangleTree {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  readonly bvh: Bvh;
}

export function buildTriangleTree(positions: Float64Array, triangles: Uint32Array): TriangleTree {
  const boxes = new Float64Array(2 * triangles.length);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * triangles[corner] + axis];
      const b = positions[3 * triangles[corner + 1] + axis];
      const c = positions[3 * triangles[corner + 2] + axis];
      boxes[2 * corner + axis] = Math.min(a, b, c);
      boxes[2 * corner + 3 + axis] = Math.max(a, b, c);
    }
  }
  return { positions, triangles, bvh: buildBvh(boxes) };
}

/** A probe that can search a whole tree. */
export class TreeProbe extends Probe {
  private readonly nodes = new Uint32Array(BVH_STACK_SIZE);
  private readonly gaps = new Float64Array(BVH_STACK_SIZE);

  /**
   * The triangle with the closest point, or NONE if none is closer than what the probe has.
   * @param guess A triangle to try first, such as the answer for a point nearby.
   * @param enough Ends the search at the first point within this squared distance.
   */
  search(tree: TriangleTree, guess = NONE, enough = 0): number {
    const { nodes, gaps, x, y, z } = this;
    const { boxes, links, items } = tree.bvh;
    if (items.length === 0) return NONE;
    let closest = guess !== NONE && this.tryItem(tree, guess) ? guess : NONE;
    nodes[0] = 0;
    gaps[0] = squaredGapToBox(boxes, 0, x, y, z);
    for (let size = 1; size > 0 && this.squaredDistance > enough;) {
      if (gaps[--size] >= this.squaredDistance) continue;
      const node = nodes[size];
      const link = links[2 * node];
      const length = links[2 * node + 1];
      if (length > 0) {
        for (let i = link; i < link + length; i++) {
          if (this.tryItem(tree, items[i])) closest = items[i];
        }
        continue;
      }
      const firstGap = squaredGapToBox(boxes, node + 1, x, y, z);
      const secondGap = squaredGapToBox(boxes, link, x, y, z);
      // The nearer child goes on top.
      const firstSlot = firstGap < secondGap ? 1 : 0;
      nodes[size + firstSlot] = node + 1;
      gaps[size + firstSlot] = firstGap;
      nodes[size + 1 - firstSlot] = link;
      gaps[size + 1 - firstSlot] = secondGap;
      size += 2;
    }
    return closest;
  }

  private tryItem({ positions, triangles }: TriangleTree, triangle: number): boolean {
    const at = 3 * triangle;
    return this.tryTriangle(positions, triangles[at], triangles[at + 1], triangles[at + 2]);
  }
}
